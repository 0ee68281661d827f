package org.crossdiff.internal.formula;

/** The inverses of small matrices of expressions. Lanes cannot pivot, so a breakdown shows as infinities or NaN. */
public final class Inverse {
    private Inverse() {}

    /** By Gauss-Jordan elimination. */
    public static Expr[][] of(Expr[][] matrix) {
        int size = matrix.length;
        Trace trace = matrix[0][0].trace();
        Expr[][] rows = new Expr[size][];
        for (int i = 0; i < size; i++) {
            rows[i] = matrix[i].clone();
        }
        // Rows and columns are counted from the pivot, so that every step looks alike.
        for (int p = 0; p < size; p++) {
            Expr[] pivotRow = rows[p];
            trace.stage();
            pivotRow[p] = pivotRow[p].reciprocal();
            for (int shift = 1; shift < size; shift++) {
                int k = (p + shift) % size;
                pivotRow[k] = pivotRow[p].times(pivotRow[k]);
            }
            for (int shift = 1; shift < size; shift++) {
                trace.cut();
                eliminate(rows[(p + shift) % size], pivotRow, p);
            }
        }
        trace.stage();
        return rows;
    }

    /** For 2 x 2, with one division in place of two; the determinant must stay in range. */
    static Expr[][] ofPair(Expr[][] m) {
        Expr scale = m[0][0].times(m[1][1]).minus(m[0][1].times(m[1][0])).reciprocal();
        return new Expr[][] {
            {m[1][1].times(scale), m[0][1].negated().times(scale)},
            {m[1][0].negated().times(scale), m[0][0].times(scale)}
        };
    }

    private static void eliminate(Expr[] row, Expr[] pivotRow, int p) {
        Expr factor = row[p].apply(Op.NEGATE);
        for (int shift = 1; shift < row.length; shift++) {
            int k = (p + shift) % row.length;
            row[k] = factor.trace().apply(Op.FMA, factor, pivotRow[k], row[k]);
        }
        row[p] = factor.apply(Op.MULTIPLY, pivotRow[p]);
    }
}
