package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.Linearised;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Newton's method on the sum of all equations of each connected part, for a uniform shift of the part. Inner flows drop
 * out of that sum exactly, so it keeps its digits when a long step has drowned storage and slow reactions in every cell.
 */
final class PartBalances {

    private final Layout layout;
    private final Parts parts;
    private final Workers workers;
    private final FaceList fixedFaces;
    private final CellSums[] byChunk;
    private final double[][] shifts;

    PartBalances(Setup setup, TermSizes sizes, Parts parts) {

        this.parts = parts;
        layout = setup.domain().layout();
        workers = setup.workers();
        fixedFaces = FaceList.toFixedNodes(layout, sizes);
        byChunk = new CellSums[parts.chunks.size()];
        shifts = new double[parts.count()][setup.unknowns().balanced()];
    }

    /** Finds the shifts at {@code u}, and returns the largest, in the species' units. */
    double solve(Equations equations, double[][] u) {
        int size = equations.unknowns().balanced();
        CellSums[] sums = sumCells(equations, u);
        BalanceRows[] rows = new BalanceRows[sums.length];
        Linearised[] balances = new Linearised[sums.length];
        for (int part = 0; part < sums.length; part++) {
            rows[part] = new BalanceRows(equations, sums[part]);
            balances[part] = Linearised.of(size);
            rows[part].cells(sums[part], balances[part]);
        }
        equations.linearise(fixedFaces, u, (face, index) -> {
            int part = parts.behindFixedFace[index];
            rows[part].face(face);
            Stoichiometry.addMultiple(balances[part].amount(), 1, face.amount());
            Stoichiometry.addMultiple(balances[part].byFrom(), 1, face.byFrom());
        });

        double largest = 0;
        for (int part = 0; part < sums.length; part++) {
            SmallMatrix.invertEquilibrated(size, balances[part].byFrom());
            for (int i = 0; i < size; i++) {
                shifts[part][i] = -SmallMatrix.dot(balances[part].byFrom(), i * size, balances[part].amount(), 0, size);
                largest = Math.max(largest, Math.abs(shifts[part][i]));
            }
        }
        return largest;
    }

    /** Writes the last shifts into the cells of a correction. */
    void spread(float[][] correction) {
        workers.forEach(byChunk.length, (index, worker) -> {
            Parts.Chunk chunk = parts.chunks.get(index);
            for (int i = 0; i < shifts[chunk.part()].length; i++) {
                float shift = (float) shifts[chunk.part()][i];
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    Aligned.set(correction[i], parts.positions[at], shift);
                }
            }
        });
    }

    private CellSums[] sumCells(Equations equations, double[][] u) {
        workers.forEach(byChunk.length, (index, worker) -> {
            Parts.Chunk chunk = parts.chunks.get(index);
            CellSums sums = new CellSums(equations, u, layout.volume);
            for (int at = chunk.first(); at < chunk.end(); at++) {
                sums.addCell(parts.positions[at]);
            }
            byChunk[index] = sums;
        });
        CellSums[] byPart = new CellSums[parts.count()];
        Arrays.setAll(byPart, part -> new CellSums(equations, u, layout.volume));
        for (int index = 0; index < byChunk.length; index++) {
            byPart[parts.chunks.get(index).part()].add(byChunk[index]);
        }
        return byPart;
    }
}
