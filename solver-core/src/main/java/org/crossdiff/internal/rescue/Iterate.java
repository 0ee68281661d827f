package org.crossdiff.internal.rescue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.Unknowns;
import org.jspecify.annotations.Nullable;

/** The present guess: log u of every species at every node, any pressure, and how much of each species each part holds. */
final class Iterate {
    /** By node, then row of the state. {@link Logs#ZERO} marks a species that cannot be in the cell's part at all. */
    final double[] logs;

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
        Arrays.fill(logTypical, Logs.ZERO);
        for (int cell = 0; cell < mesh.cells; cell++) {
            double time = step.dt() / mesh.network.volume()[cell];
            for (int i = 0; i < n; i++) {
                double supplied = step.supply().length == 0 || step.supply()[i][cell] == 0
                        ? 0
                        : Math.min(1, step.supply()[i][cell] * time);
                admit(mesh.part[cell], i, Logs.log(Math.max(step.previous()[i][cell], supplied)));
            }
        }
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
        double logTotal = unknowns.isCompressible() ? Logs.log(total(cell)) : 0;
        Passage.Gate point = pointAt.length == 0 ? null : pointAt[cell];
        double room = 1;
        double largest = Logs.ZERO;
        for (int i = 0; i < n; i++) {
            if (point != null && point.opening().hasValue(i)) {
                double fraction = point.opening().fractions[i][point.face()];
                logs[cell * m + i] = fraction > 0 ? Logs.log(fraction) + logTotal : Logs.ZERO;
                room -= fraction;
            } else {
                largest = Math.max(largest, logs[cell * m + i]);
            }
        }
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += isFree(point, i) ? Logs.visible(logs[cell * m + i] - largest, 0) : 0;
        }
        double excess = largest + Logs.log(sum) - (point == null ? logTotal : logTotal + Logs.log(room));
        for (int i = 0; i < n; i++) {
            logs[cell * m + i] -= isFree(point, i) && !isAbsent(cell * m + i) ? excess : 0;
        }
    }

    private static boolean isFree(Passage.@Nullable Gate point, int i) {
        return point == null || !point.opening().hasValue(i);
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
    }

    /** Whether a species of the previous state jumps from nearly all to nearly nothing across some face. */
    boolean hasSharpFront(ImplicitStep step) {
        int[] from = mesh.network.from();
        int[] to = mesh.network.to();
        for (double[] previous : Arrays.copyOf(step.previous(), n)) {
            for (int face = 0; face < from.length; face++) {
                if (to[face] < mesh.cells && Math.abs(previous[from[face]] - previous[to[face]]) > 0.95) {
                    return true;
                }
            }
        }
        return false;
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
        Arrays.fill(logLargest, Logs.ZERO);
        for (int cell = 0; cell < mesh.cells; cell++) {
            for (int i = 0; i < n; i++) {
                int at = mesh.part[cell] * n + i;
                if (logs[cell * m + i] > logLargest[at]) {
                    logLargest[at] = logs[cell * m + i];
                }
            }
        }
        if (m > n) {
            double peak = IntStream.range(0, logs.length / m)
                    .mapToDouble(node -> Math.abs(logs[node * m + n]))
                    .max()
                    .orElse(0);
            double densest = Logs.exp(Arrays.stream(logLargest).max().orElse(0));
            pressureUnit = unknowns.units(row -> row < n ? densest : peak)[n];
        }
    }

    /** The species' greatest logarithm in the cell's part: its errors are measured against this. */
    double logLargest(int cell, int i) {
        return Math.max(-745, logLargest[mesh.part[cell] * n + i]);
    }
}
