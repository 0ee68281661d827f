package org.crossdiff.internal.parallel;

import java.util.Arrays;

/**
 * A sum that is rounded once, at the end, and so has the same bits in any order. It is kept as parts that do not overlap
 * (Shewchuk, "Adaptive precision floating-point arithmetic and fast robust geometric predicates", 1997).
 */
final class ExactSum {
    /** From the smallest up. */
    private double[] parts = new double[4];

    private int count;

    /** The sum of the terms that are not finite. */
    private double beyond;

    void add(double term) {
        if (term == 0) {
            return;
        }
        double carried = term;
        int kept = 0;
        for (int k = 0; k < count; k++) {
            double sum = carried + parts[k];
            double taken = sum - carried;
            double error = (carried - (sum - taken)) + (parts[k] - taken);
            if (error != 0) {
                parts[kept++] = error;
            }
            carried = sum;
        }
        if (!Double.isFinite(carried)) {
            beyond += Double.isFinite(term) ? Math.copySign(Double.POSITIVE_INFINITY, term) : term;
            count = 0;
            return;
        }
        if (kept == parts.length) {
            parts = Arrays.copyOf(parts, 2 * kept);
        }
        parts[kept] = carried;
        count = carried == 0 ? kept : kept + 1;
    }

    /** Returns terms that have the same sum. */
    double[] terms() {
        return beyond == 0 ? Arrays.copyOf(parts, count) : new double[] {beyond};
    }

    double value() {
        if (beyond != 0 || count == 0) {
            return beyond;
        }
        int next = count - 1;
        double sum = parts[next];
        double error = 0;
        while (next > 0 && error == 0) {
            double before = sum;
            sum += parts[--next];
            error = parts[next] - (sum - before);
        }
        // A tie was rounded to even, though the parts that are left break it the other way.
        boolean mayTip = next > 0 && Math.signum(error) == Math.signum(parts[next - 1]);
        double tipped = sum + 2 * error;
        return mayTip && tipped - sum == 2 * error ? tipped : sum;
    }
}
