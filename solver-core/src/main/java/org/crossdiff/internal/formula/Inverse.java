package org.crossdiff.internal.formula;

/**
 * The inverse of a small matrix of expressions, by Gauss-Jordan elimination. Lanes cannot pivot, so a breakdown shows as
 * infinities or NaN. A row takes several pivots while it is in registers, first those above it and later those below.
 */
public final class Inverse {
    /** About the entries of pivot rows that one loop can take. */
    private static final int ENTRIES_AT_ONCE = 28;

    private final Trace trace;
    private final int size;
    /** Each row as it is when it serves as the pivot: L's inverse up to the diagonal, and U beyond it. */
    private final Expr[][] pivotRows;

    /** Does the half of the work that {@link #times} needs. */
    Inverse(Expr[][] matrix) {
        size = matrix.length;
        trace = matrix[0][0].trace();
        pivotRows = new Expr[size][];
        trace.stage();
        for (int p = 0; p < size; p++) {
            Expr[] row = eliminated(matrix[p], 0, p);
            trace.cut();
            row[p] = row[p].reciprocal();
            for (int shift = 1; shift < size; shift++) {
                int k = (p + shift) % size;
                row[k] = row[p].times(row[k]).rounded();
            }
            pivotRows[p] = row;
        }
        trace.stage();
    }

    public static Expr[][] of(Expr[][] matrix) {
        return new Inverse(matrix).entries();
    }

    Expr[][] entries() {
        Expr[][] rows = new Expr[size][];
        trace.stage();
        for (int p = 0; p < size; p++) {
            rows[p] = eliminated(pivotRows[p], p + 1, size);
        }
        trace.stage();
        return rows;
    }

    Expr[] times(Expr[] rightSide) {
        // The solution's negative takes the right side's place from the end, so that all rows' sums look alike.
        Expr[] known = rightSide.clone();
        Expr[] solution = new Expr[size];
        for (int p = size - 1; p >= 0; p--) {
            trace.cut();
            solution[p] = Expr.dot(pivotRows[p], known).rounded();
            known[p] = solution[p].apply(Op.NEGATE).held();
        }
        return solution;
    }

    /** For 2 x 2, with one division in place of two; the determinant must stay in range. */
    static Expr[][] ofPair(Expr[][] m) {
        Expr scale = m[0][0].times(m[1][1]).minus(m[0][1].times(m[1][0])).reciprocal();
        return new Expr[][] {
            {m[1][1].times(scale).rounded(), m[0][1].negated().times(scale).rounded()},
            {m[1][0].negated().times(scale).rounded(), m[0][0].times(scale).rounded()}
        };
    }

    /** Columns are counted from the pivot, so that every step looks alike. */
    private Expr[] eliminated(Expr[] given, int firstPivot, int endPivot) {
        Expr[] row = given.clone();
        for (int p = firstPivot; p < endPivot; p++) {
            if ((p - firstPivot) % Math.max(1, ENTRIES_AT_ONCE / size) == 0) {
                trace.cut();
            }
            Expr factor = row[p].apply(Op.NEGATE);
            for (int shift = 1; shift < size; shift++) {
                int k = (p + shift) % size;
                row[k] = trace.apply(Op.FMA, factor, pivotRows[p][k], row[k]);
            }
            row[p] = factor.apply(Op.MULTIPLY, pivotRows[p][p]).rounded();
        }
        return row;
    }
}
