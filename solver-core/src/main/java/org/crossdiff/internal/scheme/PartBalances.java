package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.Linearised;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.ListedCells;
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

    private final double[][] shifts;

    PartBalances(Setup setup, TermSizes sizes, Parts parts) {

        this.parts = parts;
        layout = setup.domain().layout();
        workers = setup.workers();
        fixedFaces = FaceList.toFixedNodes(layout, sizes);

        shifts = new double[parts.count()][setup.unknowns().blockSize()];
    }

    /** Finds the shifts at {@code u}, and returns the largest, in the species' units. */
    double solve(Equations equations, double[][] u, boolean openOnesToo) {
        IntPredicate wanted = part -> openOnesToo || !parts.isOpen(part);
        int size = equations.unknowns().blockSize();
        CellSums[] sums = sumCells(equations, u, wanted);
        BalanceRows[] rows = new BalanceRows[sums.length];
        Linearised[] balances = new Linearised[sums.length];
        for (int part = 0; part < sums.length; part++) {
            rows[part] = new BalanceRows(equations, sums[part]);
            balances[part] = Linearised.of(size);
            rows[part].cells(sums[part], balances[part]);
        }
        if (openOnesToo || equations.hasSurfaceLaws()) {
            addBoundary(equations, u, rows, balances, openOnesToo);
        }
        double largest = 0;
        for (int part = 0; part < sums.length; part++) {
            if (!wanted.test(part)) {
                Arrays.fill(shifts[part], 0);
                continue;
            }
            if (equations.unknowns().carrier().kind() == Carrier.Kind.STEFAN && !parts.isOpen(part)) {
                // Such a part has no level of pressure, and no net source of moles.
                Arrays.fill(balances[part].byFrom(), size * size - size, size * size, 0);
                balances[part].byFrom()[size * size - 1] = 1;
                balances[part].amount()[size - 1] = 0;
            }
            SmallMatrix.invertEquilibrated(size, balances[part].byFrom());
            for (int i = 0; i < size; i++) {
                shifts[part][i] = -SmallMatrix.dot(balances[part].byFrom(), i * size, balances[part].amount(), 0, size);
                largest = Math.max(largest, Math.abs(shifts[part][i]));
            }
        }
        return layout.ranks.max(largest);
    }

    /** Writes the last shifts into the cells of a correction. */
    void spread(float[][] correction) {
        parts.forEachChunk(workers, part -> true, (index, chunk, worker) -> {
            for (int i = 0; i < shifts[chunk.part()].length; i++) {
                float shift = (float) shifts[chunk.part()][i];
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    Aligned.set(correction[i], parts.positions[at], shift);
                }
            }
        });
    }

    /** Takes its mean out of a correction in each closed part. */
    void centre(float[][] correction) {
        int size = correction.length;
        Reduction byChunk = parts.reduction(size + 1);
        parts.forEachChunk(workers, part -> !parts.isOpen(part), (index, chunk, worker) -> {
            for (int i = 0; i <= size; i++) {
                double sum = 0;
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    int position = parts.positions[at];
                    sum += Aligned.get(layout.volume, position) * (i < size ? Aligned.get(correction[i], position) : 1);
                }
                byChunk.put(i, index, sum);
            }
        });
        double[][] totals = parts.totals(byChunk);
        for (int part = 0; part < shifts.length; part++) {
            for (int i = 0; !parts.isOpen(part) && i < size; i++) {
                shifts[part][i] = -totals[i][part] / totals[size][part];
            }
        }
        parts.forEachChunk(workers, part -> !parts.isOpen(part), (index, chunk, worker) -> {
            for (int i = 0; i < size; i++) {
                float shift = (float) shifts[chunk.part()][i];
                for (int at = chunk.first(); at < chunk.end(); at++) {
                    Aligned.add(correction[i], parts.positions[at], shift);
                }
            }
        });
    }

    private void addBoundary(
            Equations equations, double[][] u, BalanceRows[] rows, Linearised[] balances, boolean withFixedFaces) {
        int size = equations.unknowns().blockSize();
        Reduction byChunk = parts.reduction(size + size * size);
        ObjIntConsumer<Linearised> behindChunk = (face, chunk) -> {
            if (chunk >= 0) {
                rows[parts.partOf(chunk)].face(face);
                for (int quantity = 0; quantity < size + size * size; quantity++) {
                    byChunk.add(
                            quantity,
                            chunk,
                            quantity < size ? face.amount()[quantity] : face.byFrom()[quantity - size]);
                }
            }
        };
        if (withFixedFaces) {
            equations.linearise(fixedFaces, u, (face, index) -> behindChunk.accept(face, parts.behindFixedFace[index]));
        }
        equations
                .throughOpenings(u)
                .linearise(equations, (face, terms) -> behindChunk.accept(terms, parts.behindFluxFace(face)));
        double[][] totals = parts.totals(byChunk);
        for (int part = 0; part < balances.length; part++) {
            for (int i = 0; i < size; i++) {
                balances[part].amount()[i] += totals[i][part];
            }
            for (int entry = 0; entry < size * size; entry++) {
                balances[part].byFrom()[entry] += totals[size + entry][part];
            }
        }
    }

    private CellSums[] sumCells(Equations equations, double[][] u, IntPredicate wanted) {
        Reduction byChunk = parts.reduction(ListedCells.quantities(equations));
        ListedCells[] byWorker = new ListedCells[workers.count()];
        Arrays.setAll(byWorker, worker -> new ListedCells(equations, u, layout.volume));
        parts.forEachChunk(workers, wanted, (index, chunk, worker) -> {
            CellSums sums = new CellSums(equations);
            ListedCells cells = byWorker[worker];
            cells.forEach(parts.positions, chunk.first(), chunk.end(), (cell, lane) -> sums.add(cells, lane));
            sums.putInto(byChunk, index);
        });
        double[][] totals = parts.totals(byChunk);
        CellSums[] byPart = new CellSums[parts.count()];
        Arrays.setAll(byPart, part -> {
            CellSums sums = new CellSums(equations);
            sums.setAll(quantity -> totals[quantity][part]);
            return sums;
        });
        return byPart;
    }
}
