package org.crossdiff.internal.rescue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * The sum of all the equations of a connected part: its balance of each species. Inner fluxes drop out exactly, so the
 * balance holds its digits when a long step has drowned the storage term in every single equation.
 */
final class Balance {
    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final double[] logs;
    /** The parts whose balances hang on more than their fractions and fixed nodes. */
    private final BitSet skipped;

    private final int n;
    private final int m;
    private final int[] exponent;
    private final double[] loss;
    private final double[] lossError;
    private final double[] slope;
    private final double[] fractions;
    private final double[] shift;
    private final int[] exchanged;
    private final LogFaceFlux face;
    private final double[] faceSlope;
    /** The species with the largest terms in the part at hand. */
    private int implied;

    Balance(TiledNetwork mesh, Iterate iterate, BitSet opened, LogFaceFlux face) {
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
        this.loss = new double[n];
        this.lossError = new double[n];
        this.slope = new double[n * n];
        this.fractions = new double[n];
        this.shift = new double[n];
        this.exchanged = new int[n];
        this.face = face;
        this.faceSlope = new double[n * m];
    }

    /**
     * Adds a_i - Σ_j a_j u_j to the relative changes of u, which keeps their sum, with the a of each part chosen so
     * that its linearised balances close. A part that would need an |a_i| above the limit is left alone. In the dusty
     * gas, the a of the most plentiful species stands for a swelling of all instead. */
    void close(Stage stage, double[] change, double limit) {
        LogCellTerms terms = new LogCellTerms(stage, mesh, iterate);
        face.of(stage);
        for (int part = skipped.nextClearBit(0); part < mesh.parts; part = skipped.nextClearBit(part + 1)) {
            int first = mesh.cellsByPart.start[part];
            int end = mesh.cellsByPart.start[part + 1];
            chooseExponents(stage, terms, part);
            Arrays.fill(loss, 0);
            Arrays.fill(lossError, 0);
            Arrays.fill(slope, 0);
            for (int at = first; at < end; at++) {
                addCell(terms, mesh.cellsByPart.members[at], change);
            }
            face.linearise(
                    mesh.openFacesByPart, part, null, (index, from, to) -> addOpenFace(stage, index, from, change));
            if (solveForShift() <= limit) {
                for (int at = first; at < end; at++) {
                    applyShift(mesh.cellsByPart.members[at], change);
                }
            }
        }
    }

    private void chooseExponents(Stage stage, LogCellTerms terms, int part) {
        Arrays.fill(exponent, 0, n, Integer.MIN_VALUE);
        for (int at = mesh.cellsByPart.start[part]; at < mesh.cellsByPart.start[part + 1]; at++) {
            terms.cover(mesh.cellsByPart.members[at], exponent, 0);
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

    private void addCell(LogCellTerms terms, int cell, double[] change) {
        terms.evaluate(cell, exponent, 0);
        findFractions(cell);
        for (int i = 0; i < n; i++) {
            addTerm(i, terms.loss[i], terms.slope, change, cell);
        }
    }

    private void addOpenFace(Stage stage, int index, int from, double[] change) {
        findFractions(from);
        double conductance = mesh.network.transmissibility()[index] * stage.diffusivity;
        for (int i = 0; i < n; i++) {
            double factor = conductance * Logs.exp(face.logUnit(i), exponent[i]);
            for (int k = 0; k < n; k++) {
                faceSlope[i * m + k] = factor * face.slope(0, i, k);
            }
            addTerm(i, factor * face.flux(i), faceSlope, change, from);
        }
    }

    private void addTerm(int i, double value, double[] derivatives, double[] change, int cell) {
        double predicted = value;
        double byAll = 0;
        for (int j = 0; j < n; j++) {
            predicted += derivatives[i * m + j] * change[cell * m + j];
            byAll += derivatives[i * m + j];
        }
        for (int j = 0; j < n; j++) {
            slope[i * n + j] += swells(j) ? byAll : derivatives[i * m + j] - byAll * (1 - 1e-13) * fractions[j];
        }
        double term = predicted - lossError[i];
        double sum = loss[i] + term;
        lossError[i] = (sum - loss[i]) - term;
        loss[i] = sum;
    }

    /** The balances sum to zero, so the one with the largest terms is left out, as are those of absent species. Returns the greatest |a_i|. */
    private double solveForShift() {
        for (int i = 0; i < n; i++) {
            if ((i == implied && !swells(i)) || slope[i * n + i] == 0) {
                Arrays.fill(slope, i * n, (i + 1) * n, 0);
                slope[i * n + i] = 1;
                loss[i] = 0;
            }
        }
        SmallMatrix.invertPivoting(n, slope, 0, exchanged);
        Arrays.fill(shift, 0);
        SmallMatrix.addProduct(n, slope, 0, loss, 0, shift, 0);
        double largest = 0;
        for (double value : shift) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    private boolean swells(int species) {
        return species == implied && iterate.unknowns.isCompressible();
    }

    private void applyShift(int cell, double[] change) {
        findFractions(cell);
        double swelling = swells(implied) ? -shift[implied] : 0;
        double mean = 0;
        for (int j = 0; j < n; j++) {
            mean += swells(j) ? 0 : shift[j] * fractions[j];
        }
        for (int i = 0; i < n; i++) {
            change[cell * m + i] += mean - (swells(i) ? 0 : shift[i]) + swelling;
        }
        if (m > n) {
            change[cell * m + n] += swelling * iterate.total(cell);
        }
    }

    private void findFractions(int cell) {
        for (int j = 0; j < n; j++) {
            fractions[j] = Logs.visible(logs[cell * m + j], 0) / iterate.total(cell);
        }
    }
}
