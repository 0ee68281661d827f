package org.crossdiff.internal.rescue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * The sum of all the equations of a connected part: its balance of each species. Inner fluxes drop out exactly, so the
 * balance holds its digits when a long step has drowned the storage term in every single equation.
 */
final class Balance {
    /** A part is summed in pieces of so many cells, which threads share. */
    private static final int PIECE = 4096;

    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final double[] logs;
    /** The parts whose balances hang on more than their fractions and fixed nodes. */
    private final BitSet skipped;

    private final int n;
    private final int m;
    private final int[] exponent;
    private final double[] shift;
    private final int[] exchanged;
    private final LogFaceFlux face;
    private final Workers workers;

    /** The species with the largest terms in the part at hand. */
    private int implied;

    Balance(TiledNetwork mesh, Iterate iterate, BitSet opened, LogFaceFlux face, Workers workers) {
        this.workers = workers;
        this.mesh = mesh;
        this.iterate = iterate;
        this.logs = iterate.logs;
        n = iterate.unknowns.species();
        m = iterate.unknowns.stateRows();
        skipped = (BitSet) opened.clone();
        IntStream.range(0, mesh.parts)
                .filter(part -> m > n && mesh.isOpen(part))
                .forEach(skipped::set);
        this.exponent = new int[m];

        this.shift = new double[n];
        this.exchanged = new int[n];
        this.face = face;
    }

    /**
     * Adds a_i - Σ_j a_j u_j to the relative changes of u, which keeps their sum, with the a of each part chosen so
     * that its linearised balances close. A part that would need an |a_i| above the limit is left alone. In the dusty
     * gas, the a of the most plentiful species stands for a swelling of all instead. */
    void close(Stage stage, double[] change, double limit) {
        LogCellTerms[] terms = new LogCellTerms[workers.count()];
        Arrays.setAll(terms, worker -> new LogCellTerms(stage, mesh, iterate));
        face.of(stage);
        for (int part = skipped.nextClearBit(0); part < mesh.parts; part = skipped.nextClearBit(part + 1)) {
            int first = mesh.cellsByPart.start[part];
            int end = mesh.cellsByPart.start[part + 1];
            Piece[] pieces = new Piece[(end - first - 1) / PIECE + 1];
            workers.forEach(
                    pieces.length,
                    (k, worker) -> pieces[k] =
                            new Piece(first + k * PIECE, Math.min(end, first + (k + 1) * PIECE), terms[worker]));
            chooseExponents(stage, pieces, part);
            workers.forEach(pieces.length, (k, worker) -> pieces[k].addCells(terms[worker], change));
            Piece whole = pieces[0];
            for (int k = 1; k < pieces.length; k++) {
                whole.add(pieces[k]);
            }
            face.linearise(
                    mesh.openFacesByPart,
                    part,
                    null,
                    (index, from, to) -> whole.addOpenFace(stage, index, from, change));
            if (solveForShift(whole.slope, whole.gain) <= limit) {
                workers.forEach(pieces.length, (k, worker) -> pieces[k].applyShift(change));
            }
        }
    }

    private void chooseExponents(Stage stage, Piece[] pieces, int part) {
        Arrays.fill(exponent, 0, n, Integer.MIN_VALUE);
        for (Piece piece : pieces) {
            for (int i = 0; i < n; i++) {
                exponent[i] = Math.max(exponent[i], piece.largest[i]);
            }
        }
        mesh.forFaces(mesh.openFacesByPart, part, (index, from, to) -> {
            int transport = Math.getExponent(mesh.network.transmissibility()[index] * stage.diffusivity);
            for (int i = 0; i < n; i++) {
                int unit = Logs.exponent(Math.max(logs[from * m + i], logs[to * m + i]));
                exponent[i] = Math.max(exponent[i], transport + unit);
            }
        });
        implied = 0;
        for (int i = 1; i < n; i++) {
            implied = exponent[i] > exponent[implied] ? i : implied;
        }
    }

    /** The balances sum to zero, so the one with the largest terms is left out, as are those of absent species. Returns the greatest |a_i|. */
    private double solveForShift(double[] slope, double[] gain) {
        for (int i = 0; i < n; i++) {
            if ((i == implied && !swells(i)) || slope[i * n + i] == 0) {
                Arrays.fill(slope, i * n, (i + 1) * n, 0);
                slope[i * n + i] = 1;
                gain[i] = 0;
            }
        }
        SmallMatrix.invertPivoting(n, slope, 0, exchanged);
        Arrays.fill(shift, 0);
        SmallMatrix.addProduct(n, slope, 0, gain, 0, shift, 0);
        double largest = 0;
        for (double value : shift) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    private boolean swells(int species) {
        return species == implied && iterate.unknowns.isCompressible();
    }

    /** Some of a part's cells, by their places in its list, and the sums of their terms. */
    private final class Piece {
        final int[] largest = new int[n];
        final double[] gain = new double[n];
        final double[] slope = new double[n * n];
        private final int first;
        private final int end;
        private final double[] gainError = new double[n];
        private final double[] termGain = new double[m];
        private final double[] termSlope = new double[m * m];

        Piece(int first, int end, LogCellTerms terms) {
            this.first = first;
            this.end = end;
            Arrays.fill(largest, Integer.MIN_VALUE);
            for (int at = first; at < end; at++) {
                terms.cover(mesh.cellsByPart.members[at], largest, 0);
            }
        }

        void addCells(LogCellTerms terms, double[] change) {
            double[] direct = new double[m];
            for (int at = first; at < end; at++) {
                int cell = mesh.cellsByPart.members[at];
                Arrays.fill(termSlope, 0);
                terms.evaluate(cell, exponent, termGain, direct, 0, termSlope, 0);
                addTerms(change, cell);
            }
        }

        void addOpenFace(Stage stage, int index, int from, double[] change) {
            double conductance = mesh.network.transmissibility()[index] * stage.diffusivity;
            for (int i = 0; i < n; i++) {
                double factor = conductance * Logs.exp(face.logUnit(i), exponent[i]);
                termGain[i] = -factor * face.flux(i);
                for (int k = 0; k < n; k++) {
                    termSlope[i * m + k] = factor * face.slope(0, i, k);
                }
            }
            addTerms(change, from);
        }

        void add(Piece other) {
            for (int i = 0; i < n; i++) {
                addGain(i, other.gain[i]);
                addGain(i, -other.gainError[i]);
            }
            Arrays.setAll(slope, entry -> slope[entry] + other.slope[entry]);
        }

        private void addTerms(double[] change, int cell) {
            double perTotal = (1 - 1e-13) / iterate.total(cell);
            for (int i = 0; i < n; i++) {
                double predicted = termGain[i];
                double byAll = 0;
                for (int j = 0; j < n; j++) {
                    predicted -= termSlope[i * m + j] * change[cell * m + j];
                    byAll += termSlope[i * m + j];
                }
                for (int j = 0; j < n; j++) {
                    slope[i * n + j] +=
                            swells(j) ? byAll : termSlope[i * m + j] - byAll * perTotal * iterate.amounts[cell * m + j];
                }
                addGain(i, predicted);
            }
        }

        private void addGain(int i, double value) {
            double term = value - gainError[i];
            double sum = gain[i] + term;
            gainError[i] = (sum - gain[i]) - term;
            gain[i] = sum;
        }

        void applyShift(double[] change) {
            double swelling = swells(implied) ? shift[implied] : 0;
            for (int at = first; at < end; at++) {
                int cell = mesh.cellsByPart.members[at];
                double mean = 0;
                for (int j = 0; j < n; j++) {
                    mean += swells(j) ? 0 : shift[j] * iterate.amounts[cell * m + j];
                }
                mean /= iterate.total(cell);
                for (int i = 0; i < n; i++) {
                    change[cell * m + i] += (swells(i) ? 0 : shift[i]) - mean + swelling;
                }
                if (m > n) {
                    change[cell * m + n] += swelling * iterate.total(cell);
                }
            }
        }
    }
}
