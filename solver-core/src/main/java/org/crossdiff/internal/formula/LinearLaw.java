package org.crossdiff.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Solves a few equations R(x) = 0 that are linear in x. Their matrix is found by differentiating R. The solution's own
 * derivatives are dx = -inverse dR, which costs far less than differentiating the elimination.
 */
public final class LinearLaw {
    private final Residual residual;
    /** Only derivatives need it, so it is traced with them. */
    private final Supplier<Expr[][]> inverse;

    private final Expr[] solution;

    /** One of the equations. */
    @FunctionalInterface
    public interface Residual {
        Expr of(int equation, Expr[] x);
    }

    /** The matrix must need no pivoting. */
    public LinearLaw(Trace trace, int size, Residual residual) {
        this.residual = residual;
        Expr zero = trace.constant(0);
        Expr[] x = Expr.each(size, k -> zero.held());
        trace.stage();
        Expr[][] matrix = new Expr[size][];
        for (int i = 0; i < size; i++) {
            trace.cut();
            Gradient row = new Gradient(residual.of(i, x));
            matrix[i] = new Expr[size];
            for (int shift = 0; shift < size; shift++) {
                int k = (i + shift) % size;
                matrix[i][k] = row.by(x[k]);
            }
        }
        Expr[] zeros = Expr.each(size, k -> zero);
        Expr[] rightSide = Expr.each(size, i -> residual.of(i, zeros).negated());
        if (size == 2) {
            Expr[][] pair = Inverse.ofPair(matrix);
            solution = Expr.each(size, i -> Expr.dot(pair[i], rightSide));
            inverse = () -> pair;
        } else {
            Inverse begun = new Inverse(matrix);
            solution = begun.times(rightSide);
            inverse = begun::entries;
        }
        trace.stage();
    }

    /** Returns x, with its exact derivatives. */
    public Expr[] solution() {
        return solution(solution);
    }

    /** Returns x, with derivatives in which R is linearised about other values of x. */
    public Expr[] solution(Expr[] about) {
        List<Expr> residuals = new ArrayList<>();
        List<Expr[]> rows = new ArrayList<>();
        return Expr.each(
                solution.length,
                i -> solution[i].withSlopes(() -> {
                    if (residuals.isEmpty()) {
                        rows.addAll(List.of(inverse.get()));
                        residuals.addAll(residualsAt(about));
                    }
                    List<Slope> slopes = new ArrayList<>();
                    for (int l = 0; l < solution.length; l++) {
                        slopes.add(new Slope(residuals.get(l), rows.get(i)[l].negated()));
                    }
                    return slopes;
                }));
    }

    private List<Expr> residualsAt(Expr[] x) {
        Expr[] held = Expr.each(x.length, k -> x[k].held());
        Trace trace = x[0].trace();
        trace.stage();
        Expr[] residuals = Expr.each(x.length, i -> {
            trace.cut();
            return residual.of(i, held);
        });
        trace.stage();
        return List.of(residuals);
    }
}
