package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.physics.MassAction;

/** The present guess: log u of every species at every node, and how much of each species each part holds. */
final class Iterate {
    /** By node, then species. {@link Logs#ZERO} marks a species that cannot be in the cell's part at all. */
    final double[] logs;

    private final TiledNetwork mesh;
    private final int n;
    private final double[] saved;
    private final double[] logTypical;
    private final double[] logLargest;

    Iterate(TiledNetwork mesh, int species) {
        this.mesh = mesh;
        this.n = species;
        this.logs = new double[(mesh.cells + mesh.network.fixedNodes()) * n];
        this.saved = new double[mesh.cells * n];
        this.logTypical = new double[mesh.parts * n];
        this.logLargest = new double[mesh.parts * n];
    }

    /** Takes in the fixed nodes of a step, and finds which species each part can hold, and roughly how much. */
    void prepare(ImplicitStep step) {
        for (int node = 0; node < mesh.network.fixedNodes(); node++) {
            for (int i = 0; i < n; i++) {
                logs[(mesh.cells + node) * n + i] = Logs.log(step.fixed()[i][node]);
            }
        }
        Arrays.fill(logTypical, Logs.ZERO);
        for (int cell = 0; cell < mesh.cells; cell++) {
            double time = step.dt() / mesh.network.volume()[cell];
            for (int i = 0; i < n; i++) {
                double supplied = step.supply().length == 0 ? 0 : Math.min(1, step.supply()[i][cell] * time);
                admit(mesh.part[cell], i, Logs.log(Math.max(step.previous()[i][cell], supplied)));
            }
        }
        for (int part = 0; part < mesh.parts; part++) {
            mesh.forFaces(mesh.openFacesByPart, part, (face, from, to) -> {
                for (int i = 0; i < n; i++) {
                    admit(mesh.part[from], i, logs[to * n + i]);
                }
            });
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
                if (reaction.change()[i] > 0 && log > Logs.ZERO) {
                    grew |= logTypical[at + i] == Logs.ZERO;
                    admit(mesh.part[cell], i, log);
                }
            }
        }
        return grew;
    }

    /** Starts from some fractions, with each species raised to at least e^-depth of its typical value. */
    void start(double[][] fractions, double depth) {
        mesh.tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < n; i++) {
                    double least = logTypical[mesh.part[cell] * n + i] - depth;
                    logs[cell * n + i] = Math.max(least, Logs.log(fractions[i][cell]));
                }
                normalise(cell);
            }
        });
    }

    /** Gives equal shares to all species that are not absent. */
    void equalise() {
        for (int cell = 0; cell < mesh.cells; cell++) {
            for (int row = cell * n; row < (cell + 1) * n; row++) {
                logs[row] = isAbsent(row) ? Logs.ZERO : 0;
            }
            normalise(cell);
        }
    }

    /** Scales a cell's fractions to sum to 1. */
    void normalise(int cell) {
        double largest = Logs.ZERO;
        for (int row = cell * n; row < (cell + 1) * n; row++) {
            largest = Math.max(largest, logs[row]);
        }
        double sum = 0;
        for (int row = cell * n; row < (cell + 1) * n; row++) {
            sum += Logs.visible(logs[row] - largest, 0);
        }
        double logSum = largest + Logs.log(sum);
        for (int row = cell * n; row < (cell + 1) * n; row++) {
            logs[row] -= logSum;
        }
    }

    /** Writes a state that lies the given share of the way from another one to this guess. */
    void blend(double[][] other, double share, double[][] into) {
        mesh.tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < n; i++) {
                    into[i][cell] = (1 - share) * other[i][cell] + share * Logs.exp(logs[cell * n + i]);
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
        for (double[] previous : step.previous()) {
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
                        && logs[cell * n + i] < Logs.log(-1e-6 * supply[i][cell] / mesh.capacity(cell, stage))) {
                    return cell * n + i;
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
                if (logs[cell * n + i] > logLargest[at]) {
                    logLargest[at] = logs[cell * n + i];
                }
            }
        }
    }

    /** The species' greatest logarithm in the cell's part: its errors are measured against this. */
    double logLargest(int cell, int i) {
        return Math.max(-745, logLargest[mesh.part[cell] * n + i]);
    }
}
