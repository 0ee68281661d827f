package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.share.Share;

/** The state of a divided mesh, by the cells of the whole. Each call gathers from all ranks, and gives every rank the answer. */
final class WholeState extends LiveState {
    private static final int BATCH = 1 << 20;

    private final Share share;

    WholeState(Engine engine, List<Probe> probes) {
        super(engine, probes);
        share = layout.share;
    }

    @Override
    public double fraction(int species, int cell) {
        Objects.checkIndex(species, speciesCount());
        return ofOwner(cell, own -> super.fraction(species, own));
    }

    @Override
    public double porosity(int cell) {
        return ofOwner(cell, super::porosity);
    }

    @Override
    public int material(int cell) {
        return (int) ofOwner(cell, super::material);
    }

    @Override
    public void copyFractions(int species, double[] into) {
        double[] own = newField();
        super.copyFractions(species, own);
        gather(own, into);
    }

    @Override
    public void copyPressure(double[] into) {
        double[] own = newField();
        super.copyPressure(own);
        gather(own, into);
    }

    @Override
    public void copyVelocity(double[][] into) {
        double[][] own = newVectors();
        super.copyVelocity(own);
        gather(own, into);
    }

    @Override
    public void copyFluxes(double[][][] into) {
        double[][][] own = new double[speciesCount()][][];
        Arrays.setAll(own, species -> newVectors());
        super.copyFluxes(own);
        for (int species = 0; species < own.length; species++) {
            gather(own[species], into[species]);
        }
    }

    @Override
    int shownCells() {
        return share.whole.cellCount();
    }

    private double[] newField() {
        return new double[share.mesh.cellCount()];
    }

    private double[][] newVectors() {
        return new double[share.mesh.dimension()][share.mesh.cellCount()];
    }

    private double ofOwner(int number, IntToDoubleFunction value) {
        int owner = share.ownerOf(Objects.checkIndex(number, share.whole.totalCells()));
        return share.ranks
                .join(
                        owner == share.ranks.rank()
                                ? new double[] {value.applyAsDouble(share.cellOf(number))}
                                : new double[0])[0];
    }

    private void gather(double[][] own, double[][] into) {
        for (int axis = 0; axis < own.length; axis++) {
            gather(own[axis], into[axis]);
        }
    }

    private void gather(double[] own, double[] into) {
        int cells = share.whole.cellCount();
        for (int from = 0; from < cells; from += BATCH) {
            int to = Math.min(cells, from + BATCH);
            double[][] byRank = share.ranks.allGather(IntStream.range(from, to)
                    .filter(number -> share.ownerOf(number) == share.ranks.rank())
                    .mapToDouble(number -> own[share.cellOf(number)])
                    .toArray());
            int[] taken = new int[byRank.length];
            for (int number = from; number < to; number++) {
                int owner = share.ownerOf(number);
                into[number] = byRank[owner][taken[owner]++];
            }
        }
    }
}
