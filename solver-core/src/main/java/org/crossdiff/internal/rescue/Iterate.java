package org.crossdiff.internal.rescue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.sparse.Groups;
import org.jspecify.annotations.Nullable;

/** The present guess: log u of every species at every node, any pressure, and how much of each species each part holds. */
final class Iterate {
    /** The logarithm of the least double. */
    private static final double LEAST_LARGEST = -745;

    /** By node, then row of the state. {@link Logs#ZERO} marks a species that cannot be in the cell's part at all. */
    final double[] logs;

    /** Likewise the cells' fractions, as {@link Logs#visible} has them, and a pressure's part in their sum. */
    final double[] amounts;

    private final TiledNetwork mesh;
    final Unknowns unknowns;
    /** The species, and the rows of a node. */
    private final int n;

    private final int m;
    private final List<Passage.Gate> points;
    /** By node, the point that it is, if there are any. */
    private final Passage.@Nullable Gate[] pointAt;

    private final double[] saved;
    private final double[] logTypical;
    private final double[] logLargest;
    private double pressureUnit = 1;

    Iterate(TiledNetwork mesh, Passage passage) {
        this.mesh = mesh;
        unknowns = passage.unknowns();
        n = unknowns.species();
        m = unknowns.stateRows();
        points = passage.points();
        pointAt = new Passage.Gate[points.isEmpty() ? 0 : mesh.cells];
        points.forEach(point -> pointAt[point.node()] = point);
        this.logs = new double[(mesh.cells + mesh.network.fixedNodes()) * m];
        this.amounts = new double[mesh.cells * m];
        for (int cell = 0; m > n && cell < mesh.cells; cell++) {
            amounts[cell * m + n] = unknowns.isCompressible() ? -1 : 0;
        }
        this.saved = new double[mesh.cells * m];
        this.logTypical = new double[mesh.parts * n];
        this.logLargest = new double[mesh.parts * n];
    }

    /** Takes in the fixed nodes of a step, and finds which species each part can hold, and roughly how much. */
    void prepare(ImplicitStep step) {
        for (int node = 0; node < mesh.network.fixedNodes(); node++) {
            for (int i = 0; i < m; i++) {
                logs[(mesh.cells + node) * m + i] = i < n ? Logs.log(step.fixed()[i][node]) : step.fixed()[i][node];
            }
        }
        Arrays.fill(logTypical, 0);
        for (int i = 0; i < n; i++) {
            findMost(step, i);
        }
        Arrays.setAll(logTypical, at -> Logs.log(logTypical[at]));
        for (int part = 0; part < mesh.parts; part++) {
            mesh.forFaces(mesh.openFacesByPart, part, (face, from, to) -> {
                for (int i = 0; i < n; i++) {
                    admit(mesh.part[from], i, logs[to * m + i]);
                }
            });
        }
        for (Passage.Gate point : points) {
            for (int i = 0; i < n; i++) {
                Opening opening = point.opening();
                admit(
                        mesh.part[point.node()],
                        i,
                        opening.hasValue(i)
                                ? Logs.log(opening.fractions[i][point.face()])
                                : i == opening.rest() ? 0 : Logs.ZERO);
            }
        }
        for (boolean grew = true; grew; ) {
            grew = false;
            for (MassAction reaction : step.reactions()) {
                grew |= admitProducts(reaction, step.dt());
            }
        }
    }

    private void findMost(ImplicitStep step, int i) {
        double[] previous = step.previous()[i];
        for (int cell = 0; cell < mesh.cells; cell++) {
            double supply = step.supply().length == 0 ? 0 : step.supply()[i][cell];
            double held = supply > 0
                    ? Math.max(
                            previous[cell],
                            Math.min(1, supply * (step.dt() / mesh.network.volume()[cell])))
                    : previous[cell];
            if (held > logTypical[mesh.part[cell] * n + i]) {
                logTypical[mesh.part[cell] * n + i] = held;
            }
        }
    }

    private void admit(int part, int i, double log) {
        logTypical[part * n + i] = Math.max(logTypical[part * n + i], log);
    }

    /** Returns whether the reaction brings a species to a part that lacked it. */
    private boolean admitProducts(MassAction reaction, double dt) {
        boolean grew = false;
        for (int cell = 0; cell < mesh.cells; cell++) {
            int at = mesh.part[cell] * n;
            double log = reaction.logSpeed(Math.min(0, Logs.log(reaction.rate()[cell] * dt)), logTypical, at);
            for (int i = 0; i < n; i++) {
                if (log > Logs.ZERO
                        && reaction.rate()[cell] > 0
                        && (reaction.law() == null
                                ? reaction.change()[i] > 0
                                : logTypical[at + i] == Logs.ZERO && canMake(reaction, i, cell))) {
                    grew |= logTypical[at + i] == Logs.ZERO;
                    admit(mesh.part[cell], i, log);
                }
            }
        }
        return grew;
    }

    /** Returns whether a law makes a species from those that a cell's part holds, evenly mixed or with one of them ahead. */
    private boolean canMake(MassAction term, int species, int cell) {
        double[] even = IntStream.range(0, n)
                .mapToDouble(i -> logTypical[mesh.part[cell] * n + i] > Logs.ZERO ? 1 : 0)
                .toArray();
        double present = Arrays.stream(even).sum();
        Arrays.setAll(even, i -> even[i] / present);
        double[] given =
                Arrays.stream(term.coefficients()).mapToDouble(row -> row[cell]).toArray();
        return term.change()[species] != 0
                && IntStream.range(0, 2 * n)
                        .filter(k -> even[k / 2] > 0)
                        .anyMatch(k -> term.change()[species]
                                        * term.speedOverRate(
                                                Compositions.towards(even, Compositions.pure(n, k / 2), k % 2 * 0.999),
                                                given)
                                > 0);
    }

    /** Starts from some fractions, with each species raised to at least e^-depth of its typical value. */
    void start(double[][] fractions, double depth) {
        mesh.tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < n; i++) {
                    double least = logTypical[mesh.part[cell] * n + i] - depth;
                    logs[cell * m + i] = Math.max(least, Logs.log(fractions[i][cell]));
                }
                if (m > n) {
                    logs[cell * m + n] = fractions[n][cell];
                }
                normalise(cell);
            }
        });
    }

    /** Gives equal shares to all species that are not absent. */
    void equalise() {
        for (int cell = 0; cell < mesh.cells; cell++) {
            for (int row = cell * m; row < cell * m + n; row++) {
                logs[row] = isAbsent(row) ? Logs.ZERO : 0;
            }
            normalise(cell);
        }
    }

    /** Scales a cell's fractions to sum to 1, or to what the pressure says. A point keeps the fractions that it is given. */
    void normalise(int cell) {
        Passage.Gate point = pointAt.length == 0 ? null : pointAt[cell];
        if (point == null) {
            scale(cell, total(cell));
            return;
        }
        double room = 1;
        for (int i = 0; i < n; i++) {
            if (point.opening().hasValue(i)) {
                logs[cell * m + i] = Logs.ZERO;
                room -= point.opening().fractions[i][point.face()];
            }
        }
        scale(cell, room * total(cell));
        for (int i = 0; i < n; i++) {
            if (point.opening().hasValue(i)) {
                logs[cell * m + i] = Logs.log(point.opening().fractions[i][point.face()] * total(cell));
            }
        }
        findAmounts(cell, cell + 1);
    }

    private void scale(int cell, double total) {
        int first = cell * m;
        double largest = Logs.ZERO;
        for (int row = first; row < first + n; row++) {
            largest = Logs.greater(logs[row], largest);
        }
        double sum = 0;
        for (int row = first; row < first + n; row++) {
            amounts[row] = logs[row] == largest ? 1 : Logs.visible(logs[row] - largest, 0);
            sum += amounts[row];
        }
        double factor = total / sum;
        double excess = largest - Logs.log(factor);
        for (int row = first; row < first + n; row++) {
            logs[row] -= isAbsent(row) ? 0 : excess;
            amounts[row] *= factor;
        }
    }

    private void findAmounts(int first, int end) {
        for (int cell = first; cell < end; cell++) {
            for (int row = cell * m; row < cell * m + n; row++) {
                amounts[row] = Logs.visible(logs[row], 0);
            }
        }
    }

    /** Returns a cell's fraction times 2 to a power, also where either alone is out of range. */
    double scaled(int row, int twos) {
        return amounts[row] > 0 && twos < Logs.MODERATE_TWOS
                ? Logs.scale(amounts[row], twos)
                : Logs.visible(logs[row], -twos);
    }

    double fraction(int row) {
        return amounts[row] > 0 ? amounts[row] : Logs.exp(logs[row]);
    }

    /** Returns the sum of a node's u. */
    double total(int node) {
        return unknowns.isCompressible() ? 1 + logs[node * m + n] : 1;
    }

    /** Returns the size against which changes of the pressure are measured, as of {@link #findLargest}. */
    double pressureUnit() {
        return pressureUnit;
    }

    /** Writes a state that lies the given share of the way from another one to this guess. */
    void blend(double[][] other, double share, double[][] into) {
        mesh.tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < m; i++) {
                    into[i][cell] = (1 - share) * other[i][cell]
                            + share * (i < n ? Logs.exp(logs[cell * m + i]) : logs[cell * m + i]);
                }
            }
        });
    }

    void save() {
        System.arraycopy(logs, 0, saved, 0, saved.length);
    }

    void restore() {
        System.arraycopy(saved, 0, logs, 0, saved.length);
        mesh.tiles.forEach(this::findAmounts);
    }

    /** Whether a species of the previous state jumps from nearly all to nearly nothing across some face. */
    boolean hasSharpFront(ImplicitStep step) {
        Groups faces = mesh.ownFacesByTile;
        return mesh.tiles.max((first, end) -> {
                    int tile = mesh.tiles.tileOf(first);
                    double steepest = 0;
                    for (int i = 0; i < n && first < end; i++) {
                        steepest = Math.max(
                                steepest, steepest(step.previous()[i], faces.start[tile], faces.start[tile + 1]));
                    }
                    return steepest;
                })
                > 0.95;
    }

    private double steepest(double[] values, int first, int end) {
        double steepest = 0;
        for (int at = first; at < end; at++) {
            int face = mesh.ownFacesByTile.members[at];
            int to = mesh.network.to()[face];
            steepest = to < mesh.cells
                    ? Logs.greater(steepest, Math.abs(values[mesh.network.from()[face]] - values[to]))
                    : steepest;
        }
        return steepest;
    }

    /** A row whose species a given flux takes out of a cell that has run out of it, or -1. */
    int starvedRow(Stage stage) {
        double[][] supply = stage.step.supply();
        for (int i = 0; i < supply.length; i++) {
            for (int cell = 0; cell < mesh.cells; cell++) {
                if (supply[i][cell] < 0
                        && logs[cell * m + i] < Logs.log(-1e-6 * supply[i][cell] / mesh.capacity(cell, stage))) {
                    return cell * m + i;
                }
            }
        }
        return -1;
    }

    boolean isAbsent(int row) {
        return logs[row] == Logs.ZERO;
    }

    /** Brings {@link #logLargest(int, int)} up to date. */
    void findLargest() {
        Arrays.fill(logLargest, LEAST_LARGEST);
        mesh.tiles.forEach(this::findLargest);
        if (m > n) {
            double peak = IntStream.range(0, logs.length / m)
                    .mapToDouble(node -> Math.abs(logs[node * m + n]))
                    .max()
                    .orElse(0);
            double densest = Logs.exp(Arrays.stream(logLargest).max().orElse(0));
            pressureUnit = unknowns.units(row -> row < n ? densest : peak)[n];
        }
    }

    private void findLargest(int first, int end) {
        for (int cell = first, stop; cell < end; cell = stop) {
            stop = mesh.endOfRun(cell, end);
            for (int i = 0; i < n; i++) {
                double largest = Logs.ZERO;
                for (int other = cell; other < stop; other++) {
                    largest = logs[other * m + i] > largest ? logs[other * m + i] : largest;
                }
                raiseLargest(mesh.part[cell] * n + i, largest);
            }
        }
    }

    private synchronized void raiseLargest(int at, double log) {
        logLargest[at] = Math.max(logLargest[at], log);
    }

    /** The species' greatest logarithm in the cell's part: its errors are measured against this. */
    double logLargest(int cell, int i) {
        return logLargest[mesh.part[cell] * n + i];
    }
}
