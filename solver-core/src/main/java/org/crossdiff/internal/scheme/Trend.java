package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.problem.Unknowns;

/** The last few steps' changes, newest first, and polynomial extrapolation from them. */
public final class Trend {
    public static final int DEPTH = Shift.MOST_TERMS;

    /** The most by which a stored change is off, in its unit. */
    static final double ROUNDING = 0x1p-24;

    private final Layout layout;
    private final Unknowns unknowns;
    private final int rows;
    private final Call[] differences;
    private final Workers workers;
    private final CellPass pass;
    private final float[][][] storage = new float[DEPTH][][];
    private final List<Change> changes = new ArrayList<>();

    /** One step's change. Single precision is ample for a difference, in each species' own unit. */
    public static final class Change {
        public final double dt;
        public final double[] units;
        public final float[][] values;

        private Change(double dt, double[] units, float[][] values) {
            this.dt = dt;
            this.units = units;
            this.values = values;
        }
    }

    Trend(Layout layout, Unknowns unknowns, Kernels kernels, Workers workers) {
        this.layout = layout;
        this.unknowns = unknowns;
        rows = unknowns.blockSize();
        differences = kernels.calls(difference(), workers.count());
        this.workers = workers;
        pass = new CellPass(workers, layout, 0, 0);
    }

    public List<Change> changes() {
        return changes;
    }

    /** Starts afresh, where the past says nothing about the future. */
    public void forget() {
        changes.clear();
    }

    void allocate() {
        IntStream.range(0, DEPTH).forEach(this::storage);
    }

    private float[][] storage(int age) {
        if (storage[age] == null) {
            storage[age] = Fields.floats(rows, layout.length, workers);
        }
        return storage[age];
    }

    /** Puts a change in front, for the caller to fill. Once the trend is full it reuses the oldest one's storage. */
    public Change push(double dt, double[] units) {
        float[][] values = changes.size() == DEPTH ? changes.remove(DEPTH - 1).values : storage(changes.size());
        changes.add(0, new Change(dt, units.clone(), values));
        return changes.get(0);
    }

    void record(double[][] before, double[][] after, double dt, double[] units) {
        float[][] values = push(dt, units).values;
        pass.run((at, count, scratch) -> {
            for (int i = 0; i < rows; i++) {
                Call call = differences[scratch.worker]
                        .with(1 / units[unknowns.stateRow(i)])
                        .with(layout.volume, scratch.volumeAt);
                call.with(after[unknowns.stateRow(i)], at)
                        .with(before[unknowns.stateRow(i)], at)
                        .with(values[i], at)
                        .run(count);
            }
        });
    }

    /** Writes a change in its unit, and 0 where there is no cell. */
    static Routine difference() {
        return Routine.inDoubles(List.of("difference"), sketch -> {
            Expr perUnit = sketch.number();
            Expr volume = sketch.doubles().get();
            Expr change = sketch.doubles().get().minus(sketch.doubles().get());
            sketch.floats().set(volume.ifPositive(change.times(perUnit), sketch.constant(0)));
        });
    }

    /** Takes over another trend's changes, and their storage; see {@link Unknowns#reordered}. */
    void takeReordered(Trend other, int species) {
        System.arraycopy(other.storage, 0, storage, 0, DEPTH);
        for (Change change : other.changes) {
            for (int position : layout.positions) {
                double rest =
                        unknowns.eliminatedAt(change.values, change.units, unknowns.isCompressible() ? 1 : 0, position);
                Aligned.set(change.values[species], position, (float) (rest / change.units[unknowns.eliminated()]));
            }
            changes.add(new Change(change.dt, unknowns.reordered(change.units, species), change.values));
        }
    }

    /** Returns the change over the next {@code dt} of the polynomial of this degree through the last states. */
    Shift extrapolation(int degree, double dt) {
        return shift(polynomialWeights(0, degree, dt));
    }

    /** Returns that of one row of a change. */
    double unit(int age, int row) {
        return changes.get(age).units[unknowns.stateRow(row)];
    }

    /** Returns the sum of the newest changes with these weights. */
    Shift shift(double... weights) {
        Shift shift = new Shift(new float[weights.length][][], new double[weights.length][rows]);
        for (int age = 0; age < weights.length; age++) {
            shift.fields()[age] = changes.get(age).values;
            for (int i = 0; i < rows; i++) {
                shift.weights()[age][i] = weights[age] * unit(age, i);
            }
        }
        return shift;
    }

    /** Lagrange's weights, summed so that they apply to the changes from age {@code newest} on. */
    double[] polynomialWeights(int newest, int degree, double dt) {
        double[] times = new double[degree + 1];
        for (int j = 1; j <= degree; j++) {
            times[j] = times[j - 1] - changes.get(newest + j - 1).dt;
        }
        double[] weights = new double[degree];
        for (int j = 1; j <= degree; j++) {
            double lagrange = 1;
            for (int m = 0; m <= degree; m++) {
                lagrange *= m == j ? 1 : (dt - times[m]) / (times[j] - times[m]);
            }
            for (int age = 0; age < j; age++) {
                weights[age] -= lagrange;
            }
        }
        return weights;
    }
}
