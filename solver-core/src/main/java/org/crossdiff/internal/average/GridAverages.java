package org.crossdiff.internal.average;

import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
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
    private final Ranks ranks;
    private final OwnRows into;
    private final Chart chart;
    private final Resolution resolution;
    private final Audit audit;

    GridAverages(Share share, Interval[] domain, Resolution resolution, double[] means) {
        grid = (Grid) share.whole;
        ranks = share.ranks;
        into = new OwnRows(share, means);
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
            // A tile that a cut runs through is worked out whole on both sides, so that its bits do not depend on the
            // ranks.
            if (into.touches(block)) {
                average(field, block, Allowance.forTile(block.cells(0b111), grid.totalCells(), resolution.care()));
            }
        });
        audit.close(into.means(), ranks, workers);
    }

    private void average(Field outer, Block block, Allowance effort) {
        Interval[] box = block.box(grid);
        Interval[] interior = chart.interior(box);
        Field field = outer instanceof PiecewiseField piecewise ? piecewise.within(interior) : outer;
        int axes = chart.axes(field);
        int cells = block.cells(axes);
        if (cells == 1) {
            Rough rough = CellMean.of(field, chart, box, resolution, effort);
            into.fill(block, rough.mean());
            if (into.touches(block)) {
                audit.enter(new Audit.Suspect(
                        block.firstCell(grid),
                        block.cells(0b111),
                        into.leads(block),
                        rough,
                        mean -> into.fill(block, mean)));
            }
            return;
        }
        if (isUndefinedAtEveryCentre(field, block)) {
            into.fill(block, Double.NaN);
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
        if (grid.totalCells() <= BLIND_FIT_CELLS
                || resolution.blindDivisions() > 0
                || Math.max(block.size(0), Math.max(block.size(1), block.size(2))) > BLIND_FIT_SIDE) {
            return false;
        }
        ChebyshevFit fit = ChebyshevFit.of(field, box, chart.axes(field), resolution.scale());
        if (fit == null) {
            return false;
        }
        double tolerance =
                CENTRE_TOLERANCE * Math.max(resolution.scale(), fit.sampled().magnitude());
        boolean matches = fit.apply(functionals(fit, block, false), (row, values) -> {
            double[] centres = centres(field, block, row);
            for (int i = 0; i < values.length; i++) {
                if (!(Math.abs(values[i] - centres[i]) <= tolerance)) {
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
            limits.clamp(values);
            into.put(block, row, values);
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
            for (int i = 0; i < block.size(0); i++) {
                if (Double.isFinite(atCentre(field, block, row, i))) {
                    return false;
                }
            }
        }
        return true;
    }

    private void writeCentres(Field field, Block block) {
        for (int row = 0; row < block.rows(); row++) {
            into.put(block, row, centres(field, block, row));
        }
    }

    private double[] centres(Field field, Block block, int row) {
        double[] values = new double[block.size(0)];
        for (int i = 0; i < values.length; i++) {
            values[i] = atCentre(field, block, row, i);
        }
        return values;
    }

    private double atCentre(Field field, Block block, int row, int i) {
        return field.at(
                side(0, block.from(0) + i).middle(),
                side(1, block.index(row, 1)).middle(),
                side(2, block.index(row, 2)).middle(),
                0);
    }
}
