package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.MassAction;

/**
 * The terms of cells' balances one by one, in double precision, for cells given by their positions. Gathering them takes
 * the time, so the scalar kernels do. For one thread.
 */
public final class ListedCells {
    private final int blockSize;
    private final int reactions;
    private final double[][][] fields;
    private final double[][][] gathered;
    private final double[][] terms;
    private final Call call;
    private final LawRows laws;

    /** Takes the terms of the cell with this index in the list. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int index, int lane);
    }

    public ListedCells(Equations equations, double[][] u, double[] volume) {
        Unknowns unknowns = equations.unknowns();
        Laws.Sources sources = equations.laws().sources;
        blockSize = unknowns.blockSize();
        reactions = sources.reactions().size();
        fields = new double[][][] {
            {volume}, u, equations.previous(), sources.supply(), MassAction.rates(sources.reactions())
        };
        gathered = new double[fields.length][][];
        terms = Aligned.doubles(quantities(equations) + unknowns.booked(), BLOCK);
        call = Kernels.scalar().call(routine(unknowns, sources)).with(equations.dt());
        for (int port = 0; port < fields.length; port++) {
            gathered[port] = Aligned.doubles(fields[port].length, BLOCK);
            call.with(gathered[port], 0);
        }
        laws = LawRows.of(sources.reactions(), unknowns, Kernels.scalar());
        call.with(laws.rows, 0).with(terms, 0);
    }

    /** Counts the volume, the gain in each row of the block, and each reaction's extent followed by its derivatives. */
    public static int quantities(Equations equations) {
        return (equations.reactions().size() + 1) * (equations.unknowns().blockSize() + 1);
    }

    public void forEach(int[] positions, int first, int end, Visitor visitor) {
        for (int from = first; from < end; from += BLOCK) {
            int count = Math.min(BLOCK, end - from);
            for (int port = 0; port < fields.length; port++) {
                Aligned.gather(gathered[port], fields[port], positions, from, count);
            }
            laws.compute(gathered[1], 0, gathered[4], 0, count);
            laws.differentiate();
            call.run(count);
            for (int lane = 0; lane < count; lane++) {
                visitor.visit(from + lane, lane);
            }
        }
    }

    /** Returns one of the {@link #quantities} of the cell being visited. */
    public double get(int quantity, int lane) {
        return Aligned.get(terms[quantity], lane);
    }

    /** Returns what that cell gains of a booked species and does not keep. */
    public double surplus(int species, int lane) {
        return get((reactions + 1) * (blockSize + 1) + species, lane);
    }

    private static Routine routine(Unknowns unknowns, Laws.Sources sources) {
        return Routine.inDoubles(
                List.of("listed cells", unknowns.form(), unknowns.booked(), sources.form()), sketch -> {
                    CellAmounts cell = new CellAmounts(sketch, unknowns, sources);
                    List<Expr> terms = new ArrayList<>(List.of(cell.volume));
                    terms.addAll(List.of(Expr.each(unknowns.blockSize(), cell::gainIn)));
                    for (Expr extent : cell.extents) {
                        terms.add(extent);
                        terms.addAll(List.of(unknowns.slopes(extent, cell.u)));
                    }
                    terms.addAll(List.of(
                            Expr.each(unknowns.booked(), i -> cell.made(i).minus(cell.gain(i)))));
                    Port out = sketch.doubles();
                    for (int row = 0; row < terms.size(); row++) {
                        out.set(row, terms.get(row));
                    }
                });
    }
}
