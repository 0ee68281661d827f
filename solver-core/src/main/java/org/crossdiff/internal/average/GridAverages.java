package org.crossdiff.internal.average;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Field;

/** Averages on a grid. Blocks are halved until the field is constant or a polynomial on them, or one cell is left. */
final class GridAverages {
    /** The longest side of a tile, by dimension. */
    private static final int[] TILE_SIDES = {0, 16_384, 256, 32};

    /** A field that can only be sampled is fitted on blocks up to this side, where little fits between the samples. */
    private static final int BLIND_FIT_SIDE = 32;

    /** Up to this many cells, each is sampled on its own. */
    private static final int BLIND_FIT_CELLS = 256;

    private static final double NEGLIGIBLE = 1e-14;
    private static final double CENTRE_TOLERANCE = 1e-12;

    private final Grid grid;
    private final double[] into;
    private final Chart chart;
    private final Resolution resolution;
    private final Audit audit;

    GridAverages(Grid grid, Interval[] domain, Resolution resolution, double[] into) {
        this.grid = grid;
        this.into = into;
        this.chart = new AxisChart(grid.dimension(), domain, grid::crossSection);
        this.resolution = resolution;
        audit = new Audit(resolution);
    }

    void compute(Field field, Workers workers) {
        int side = TILE_SIDES[grid.dimension()];
        int[] tiles = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            tiles[axis] = (grid.cells(axis) + side - 1) / side;
        }
        workers.forEach(tiles[0] * tiles[1] * tiles[2], (tile, worker) -> {
            int[] place = {tile % tiles[0], tile / tiles[0] % tiles[1], tile / (tiles[0] * tiles[1])};
            int[] from = new int[3];
            int[] to = new int[3];
            // Equal tiles, as a sliver would be too thin to fit a polynomial on.
            for (int axis = 0; axis < 3; axis++) {
                from[axis] = (int) ((long) grid.cells(axis) * place[axis] / tiles[axis]);
                to[axis] = (int) ((long) grid.cells(axis) * (place[axis] + 1) / tiles[axis]);
            }
            Block block = new Block(from, to);
            average(field, block, Allowance.forTile(block.cells(0b111), grid.cellCount(), resolution.care()));
        });
        audit.close(into, workers);
    }

    private void average(Field outer, Block block, Allowance effort) {
        Interval[] box = block.box(grid);
        Interval[] interior = chart.interior(box);
        Field field = outer instanceof PiecewiseField piecewise ? piecewise.within(interior) : outer;
        int axes = chart.axes(field);
        int cells = block.cells(axes);
        if (cells == 1) {
            Rough rough = CellMean.of(field, chart, box, resolution, effort);
            fill(block, audit.enter(block.rowStart(grid, 0), block.cells(0b111), rough, mean -> fill(block, mean)));
            return;
        }
        if (isUndefinedAtEveryCentre(field, block)) {
            fill(block, Double.NaN);
            return;
        }
        boolean worthFitting = cells >= 1 << (2 * Integer.bitCount(axes));
        if (worthFitting
                && mayFit(block)
                && (field instanceof PiecewiseField piecewise
                        ? fitKnown(piecewise, block, interior)
                        : fitBlind(field, block, interior))) {
            return;
        }
        average(field, block.half(axes, false), effort);
        average(field, block.half(axes, true), effort);
    }

    /** A line is cheap enough cell by cell unless that is done in each step; and a duct's cross-section may jump. */
    private boolean mayFit(Block block) {
        if (grid.dimension() > 1 || resolution.care() != Care.EACH_STEP) {
            return grid.dimension() > 1;
        }
        for (int i = block.from(0); i < block.from(0) + block.size(0); i++) {
            if (grid.coordinates() == Coordinates.CARTESIAN
                    && grid.extent(0, i) != side(0, i).width()) {
                return false;
            }
        }
        return true;
    }

    private boolean fitKnown(PiecewiseField field, Block block, Interval[] box) {
        if (!field.isSmooth() || chart.isSteep(field, box, 4 * resolution.scale())) {
            return false;
        }
        Interval bound = field.bound(box);
        ChebyshevFit fit = ChebyshevFit.of(field, box, chart.axes(field), resolution.scale());
        if (fit != null) {
            write(fit, block, bound);
        } else if (bound.magnitude() <= NEGLIGIBLE * resolution.scale()) {
            writeCentres(field, block);
        } else {
            return false;
        }
        return true;
    }

    private boolean fitBlind(Field field, Block block, Interval[] box) {
        if (grid.cellCount() <= BLIND_FIT_CELLS
                || resolution.blindDivisions() > 0
                || Math.max(block.size(0), Math.max(block.size(1), block.size(2))) > BLIND_FIT_SIDE) {
            return false;
        }
        ChebyshevFit fit = ChebyshevFit.of(field, box, chart.axes(field), resolution.scale());
        if (fit == null) {
            return false;
        }
        writeCentres(field, block);
        double tolerance =
                CENTRE_TOLERANCE * Math.max(resolution.scale(), fit.sampled().magnitude());
        boolean matches = fit.apply(functionals(fit, block, false), (row, values) -> {
            int start = block.rowStart(grid, row);
            for (int i = 0; i < values.length; i++) {
                if (!(Math.abs(values[i] - into[start + i]) <= tolerance)) {
                    return false;
                }
            }
            return true;
        });
        if (matches) {
            // Round-off must not carry a fraction past 0 or 1.
            Interval sampled = fit.sampled();
            write(fit, block, new Interval(sampled.low() >= 0 ? 0 : Double.NaN, sampled.high() <= 1 ? 1 : Double.NaN));
        }
        return matches;
    }

    private void write(ChebyshevFit fit, Block block, Interval range) {
        Interval limits = fit.sampled().isPoint() ? fit.sampled() : range;
        fit.apply(functionals(fit, block, true), (row, values) -> {
            limits.clamp(values, into, block.rowStart(grid, row));
            return true;
        });
    }

    /** Returns each polynomial's mean over each cell, or its value at the centre, as {@code [axis][cell][term]}. */
    private double[][][] functionals(ChebyshevFit fit, Block block, boolean means) {
        double[][][] functionals = new double[3][][];
        for (int axis = 0; axis < 3; axis++) {
            functionals[axis] = new double[block.size(axis)][fit.terms(axis)];
            for (int cell = 0; cell < block.size(axis); cell++) {
                double[] sums = functionals[axis][cell];
                if (fit.terms(axis) > 1 && means) {
                    addMeans(fit, axis, side(axis, block.from(axis) + cell), sums);
                } else {
                    fit.addBasis(axis, side(axis, block.from(axis) + cell).middle(), 1, sums);
                }
            }
        }
        return functionals;
    }

    private void addMeans(ChebyshevFit fit, int axis, Interval side, double[] sums) {
        int rule = fit.terms(axis) <= 11 ? 1 : 2;
        double meanDensity = axis == 0 ? chart.meanDensity(side) : 1;
        for (int point = 0; point < Quadrature.size(rule); point++) {
            double position = side.at(Quadrature.position(point));
            double density = axis == 0 ? chart.density(position) / meanDensity : 1;
            fit.addBasis(axis, position, Quadrature.weight(rule, point) * density, sums);
        }
    }

    private Interval side(int axis, int index) {
        return axis < grid.dimension()
                ? new Interval(grid.node(axis, index), grid.node(axis, index + 1))
                : Interval.ZERO;
    }

    /** Spares a formula that is going to be refused the search of every cell. */
    private boolean isUndefinedAtEveryCentre(Field field, Block block) {
        for (int row = 0; row < block.rows(); row++) {
            int start = block.rowStart(grid, row);
            for (int cell = start; cell < start + block.size(0); cell++) {
                if (Double.isFinite(field.at(grid.centre(cell, 0), grid.centre(cell, 1), grid.centre(cell, 2), 0))) {
                    return false;
                }
            }
        }
        return true;
    }

    private void writeCentres(Field field, Block block) {
        for (int row = 0; row < block.rows(); row++) {
            int start = block.rowStart(grid, row);
            double y = grid.centre(start, 1);
            double z = grid.centre(start, 2);
            for (int i = 0; i < block.size(0); i++) {
                into[start + i] = field.at(side(0, block.from(0) + i).middle(), y, z, 0);
            }
        }
    }

    private void fill(Block block, double value) {
        int first = block.rowStart(grid, 0);
        Arrays.fill(into, first, first + block.size(0), value);
        for (int row = 1; row < block.rows(); row++) {
            System.arraycopy(into, first, into, block.rowStart(grid, row), block.size(0));
        }
    }
}
