package org.crossdiff.simulation;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.scheme.Census;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.Ledger;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.scheme.Trend;
import org.crossdiff.internal.share.CellOrder;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.share.SharedOutput;
import org.crossdiff.internal.time.Progress;
import org.crossdiff.model.Mixture;

/**
 * The bytes of {@link Simulation#save}, all big-endian: version 2 if there is a pressure, and else 1. Cells are in the mesh's order. Amounts are in the
 * unit of volume that the header gives.
 *
 * <ol>
 *   <li>int version, cells (their low 32 bits), species of the mixture, boundaries, n carried species; n ints, their indices in the mixture;
 *       double unit of volume
 *   <li>long step, rescued steps, rejected steps; double time, dt, dissipation, next step; int Newton iterations, linear
 *       iterations, growing steps; byte at an output time, steady
 *   <li>n times the cells doubles: the fractions, or the dusty gas's concentrations; in version 2, then the pressures
 *   <li>n doubles each: masses, largest fractions; double entropy, relative entropy, least fraction, sum error
 *   <li>n doubles of initial masses; then for each boundary, and last for the reactions, n totals and n amounts of the
 *       last step
 *   <li>int past steps; for each, oldest first: double dt, n doubles of scale, and n - 1 times the cells floats, the
 *       change of each species over its scale
 * </ol>
 *
 * <p>In version 2 the pressure, in the solver's unit, also follows the species among the largest values, the scales and the
 * changes.
 */
final class SavedState {
    private static final int WITHOUT_PRESSURE = 1;
    private static final int WITH_PRESSURE = 2;
    private static final int CHUNK = 1 << 13;

    private final DataInputStream in;
    private final Layout layout;
    private final ByteBuffer buffer = ByteBuffer.allocate(CHUNK * Double.BYTES);
    private double unit = 1;

    SavedState(InputStream in, Layout layout) {
        this.in = new DataInputStream(in);
        this.layout = layout;
    }

    /** All ranks must call. Unless the stream is a {@link SharedOutput}, only the lead's gets anything. */
    static void write(OutputStream given, Setup setup, Evolution evolution, Progress progress) throws IOException {
        Layout layout = setup.domain().layout();
        OutputStream stream =
                layout.ranks.isLead() || given instanceof SharedOutput ? given : OutputStream.nullOutputStream();
        DataOutputStream out = new DataOutputStream(stream);
        SpeciesOrder species = setup.species();
        Ledger ledger = evolution.ledger;
        writeInts(
                out,
                species.unknowns().hasPressure() ? WITH_PRESSURE : WITHOUT_PRESSURE,
                (int) layout.cells,
                species.mixture().species().size(),
                ledger.reactionAccount(),
                species.count());
        for (int i = 0; i < species.count(); i++) {
            out.writeInt(species.inMixture(i));
        }
        out.writeDouble(layout.unitVolume);
        out.writeLong(progress.step);
        out.writeLong(progress.rescuedSteps);
        out.writeLong(progress.rejectedSteps);
        writeDoubles(out, progress.time, progress.dt, progress.dissipation, progress.proposal);
        writeInts(out, progress.newtonIterations, progress.linearIterations, progress.growingSteps);
        out.writeBoolean(progress.atOutputTime);
        out.writeBoolean(progress.steady);
        for (double[] field : evolution.state()) {
            writeField(
                    stream, layout, Double.BYTES, (bytes, position) -> bytes.putDouble(Aligned.get(field, position)));
        }
        Census census = evolution.census();
        writeDoubles(out, census.mass);
        writeDoubles(out, census.peak);
        writeDoubles(out, census.entropy, census.relativeEntropy, census.minFraction, census.maxSumError);
        writeDoubles(out, ledger.initial);
        for (int account = 0; account < ledger.total.length; account++) {
            writeDoubles(out, ledger.total[account]);
            writeDoubles(out, ledger.last[account]);
        }
        List<Trend.Change> changes = evolution.trend.changes();
        out.writeInt(changes.size());
        for (int age = changes.size() - 1; age >= 0; age--) {
            out.writeDouble(changes.get(age).dt);
            writeDoubles(out, changes.get(age).units);
            for (float[] field : changes.get(age).values) {
                writeField(
                        stream, layout, Float.BYTES, (bytes, position) -> bytes.putFloat(Aligned.get(field, position)));
            }
        }
        out.flush();
    }

    SpeciesOrder readHeader(Mixture mixture, NetFlow flow, int boundaries) throws IOException {
        int version = in.readInt();
        require(
                version == WITHOUT_PRESSURE || version == WITH_PRESSURE,
                "it has format version " + version + ", which needs a later crossdiff");
        require((version == WITH_PRESSURE) == flow.carrier().hasPressure(), "it has another kind of flow");
        int species = mixture.species().size();
        require(in.readInt() == (int) layout.cells, "it has another number of cells");
        require(in.readInt() == species, "it has another number of species");
        require(in.readInt() == boundaries, "it has another number of boundaries");
        int count = in.readInt();
        require(count >= 2 && count <= species, "its header is damaged");
        int[] inMixture = new int[count];
        boolean[] seen = new boolean[species];
        for (int i = 0; i < count; i++) {
            inMixture[i] = in.readInt();
            require(inMixture[i] >= 0 && inMixture[i] < species && !seen[inMixture[i]], "its header is damaged");
            seen[inMixture[i]] = true;
        }
        unit = positive() / layout.unitVolume;
        return new SpeciesOrder(mixture, flow, inMixture);
    }

    Progress readProgress(Progress progress) throws IOException {
        progress.step = in.readLong();
        progress.rescuedSteps = in.readLong();
        progress.rejectedSteps = in.readLong();
        double[] numbers = readDoubles(new double[4], 1);
        progress.time = numbers[0];
        progress.dt = numbers[1];
        progress.dissipation = numbers[2] * unit;
        progress.proposal = numbers[3];
        progress.newtonIterations = in.readInt();
        progress.linearIterations = in.readInt();
        progress.growingSteps = in.readInt();
        progress.atOutputTime = in.readBoolean();
        progress.steady = in.readBoolean();
        require(progress.step >= 0 && progress.time >= 0 && progress.dt >= 0, "its time is damaged");
        return progress;
    }

    double[][] readFractions(Unknowns unknowns) throws IOException {
        double[][] u = Aligned.doubles(unknowns.stateRows(), layout.length);
        double most = unknowns.isCompressible() ? Double.MAX_VALUE : 1 + 1e-9;
        for (int row = 0; row < u.length; row++) {
            double[] field = u[row];
            boolean isPressure = row == unknowns.pressure();
            readField(Double.BYTES, (bytes, position) -> {
                double value = bytes.getDouble();
                require(
                        isPressure ? Double.isFinite(value) : value >= 0 && value <= most,
                        "a fraction or a pressure is out of range");
                Aligned.set(field, position, value);
            });
        }
        return u;
    }

    /** Returns whether the saved masses are those of the saved fractions on this mesh. */
    boolean readRest(Evolution evolution) throws IOException {
        Ledger ledger = evolution.ledger;
        Unknowns unknowns = evolution.setup.unknowns();
        int species = unknowns.species();
        double[] mass = readDoubles(new double[species], unit);
        double[] peak = readDoubles(new double[unknowns.stateRows()], 1);
        double[] measures = readDoubles(new double[4], 1);
        Census census = new Census(mass, peak, measures[0] * unit, measures[1] * unit, measures[2], measures[3]);
        readDoubles(ledger.initial, unit);
        for (int account = 0; account < ledger.total.length; account++) {
            readDoubles(ledger.total[account], unit);
            readDoubles(ledger.last[account], unit);
        }
        int changes = in.readInt();
        require(changes >= 0 && changes <= Trend.DEPTH, "its past steps are damaged");
        for (int age = 0; age < changes; age++) {
            for (float[] field :
                    evolution.trend.push(positive(), readDoubles(new double[unknowns.stateRows()], 1)).values) {
                readField(Float.BYTES, (bytes, position) -> Aligned.set(field, position, bytes.getFloat()));
            }
        }
        return evolution.resume(census);
    }

    private double positive() throws IOException {
        double value = in.readDouble();
        require(value > 0 && Double.isFinite(value), "a number is out of range");
        return value;
    }

    private double[] readDoubles(double[] into, double factor) throws IOException {
        for (int i = 0; i < into.length; i++) {
            into[i] = in.readDouble() * factor;
            require(Double.isFinite(into[i]), "a number is not finite");
        }
        return into;
    }

    /** Skips the other ranks' cells. */
    private void readField(int width, Transfer transfer) throws IOException {
        Share share = layout.share;
        long passed = 0;
        for (int run = 0; run < share.runs(); run++) {
            int cell = share.firstOfRun(run);
            int[] own = layout.owned.indicesOf(cell, cell + share.runLength());
            long start = share.runs() == 1 ? layout.cellsBefore : share.number(cell);
            in.skipNBytes((start - passed) * width);
            passed = start + own[1] - own[0];
            for (int first = own[0]; first < own[1]; first += CHUNK) {
                int end = Math.min(own[1], first + CHUNK);
                in.readFully(buffer.clear().array(), 0, (end - first) * width);
                for (int index = first; index < end; index++) {
                    transfer.move(buffer, layout.positions[index]);
                }
            }
        }
        in.skipNBytes((layout.cells - passed) * width);
    }

    private static void writeField(OutputStream stream, Layout layout, int width, Transfer transfer)
            throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(CHUNK * width);
        CellOrder.write(layout.share, stream, () -> (long) width * layout.positions.length, (from, to, out) -> {
            int[] own = layout.owned.indicesOf(from, to);
            for (int first = own[0]; first < own[1]; first += CHUNK) {
                bytes.clear();
                for (int index = first; index < Math.min(own[1], first + CHUNK); index++) {
                    transfer.move(bytes, layout.positions[index]);
                }
                out.write(bytes.array(), 0, bytes.position());
            }
        });
    }

    private static void writeInts(DataOutputStream out, int... values) throws IOException {
        for (int value : values) {
            out.writeInt(value);
        }
    }

    private static void writeDoubles(DataOutputStream out, double... values) throws IOException {
        for (double value : values) {
            out.writeDouble(value);
        }
    }

    private static void require(boolean holds, String otherwise) throws IOException {
        if (!holds) {
            throw new IOException("the saved state does not fit this simulation: " + otherwise);
        }
    }

    @FunctionalInterface
    private interface Transfer {
        void move(ByteBuffer bytes, int position) throws IOException;
    }
}
