package org.crossdiff.cli.report;

import java.util.function.IntToDoubleFunction;
import org.crossdiff.cli.output.MaterialCells;

/** Another view's averages, taken over the fluid alone. A value with no fluid behind it is NaN. */
final class FluidView implements View {
    private final View whole;
    private final MaterialCells medium;
    private final double[] porosities;

    FluidView(View whole, MaterialCells medium) {
        this.whole = whole;
        this.medium = medium;
        porosities = new double[whole.size()];
        whole.sample(medium.porosity(), porosities);
    }

    @Override
    public int size() {
        return whole.size();
    }

    @Override
    public void sample(IntToDoubleFunction byCell, double[] zeros) {
        whole.sample(
                cell -> {
                    double porosity = medium.porosity().applyAsDouble(cell);
                    return porosity == 0 ? 0 : porosity * byCell.applyAsDouble(cell);
                },
                zeros);
        for (int i = 0; i < zeros.length; i++) {
            zeros[i] = porosities[i] == 0 ? Double.NaN : zeros[i] / porosities[i];
        }
    }

    @Override
    public void pick(IntToDoubleFunction byCell, double[] zeros) {
        whole.pick(byCell, zeros);
    }

    /** Adds a byte for each value: 0 if it has fluid, and else its solid's code in {@link MaterialPicture}. */
    @Override
    public PageData describe() {
        byte[] solids = MaterialPicture.codes(medium, whole);
        for (int i = 0; i < solids.length; i++) {
            solids[i] = porosities[i] == 0 ? solids[i] : 0;
        }
        return whole.describe().putBinary("solids", PageData.deflate(solids));
    }
}
