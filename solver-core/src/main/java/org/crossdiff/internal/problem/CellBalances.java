package org.crossdiff.internal.problem;

import java.util.List;
import org.crossdiff.internal.assembly.CellTerms;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MassAction;

/** The {@link CellBalance} and its derivatives on blocks of cells, for one thread. */
final class CellBalances implements CellTerms {
    private static final int DERIVATIVES = 1;
    private static final int LOCAL_PORT = 8;

    private final Laws.Sources sources;
    private final double[][] rates;
    private final Layout layout;
    private final Call call;
    private final LawRows laws;

    private double[][] previous = new double[0][];
    private int at;
    private int count;

    CellBalances(Unknowns unknowns, Laws.Sources sources, Layout layout, Kernels kernels) {
        this.sources = sources;
        this.layout = layout;
        rates = MassAction.rates(sources.reactions());
        call = kernels.call(routine(unknowns, sources));
        laws = LawRows.of(sources.reactions(), unknowns, kernels);
    }

    static Routine routine(Unknowns unknowns, Laws.Sources sources) {
        return Routine.inDoubles(
                List.of("cell", unknowns.form(), sources.form()), sketch -> trace(sketch, unknowns, sources));
    }

    private static void trace(Sketch sketch, Unknowns unknowns, Laws.Sources sources) {
        CellAmounts cell = new CellAmounts(sketch, unknowns, sources);
        Expr rowFactor = sketch.number();
        Expr totalFactor = unknowns.hasPressure() ? sketch.number() : rowFactor;
        Expr[] factors = Expr.each(unknowns.blockSize(), i -> i < unknowns.balanced() ? rowFactor : totalFactor);
        Expr[] units = sketch.numbers(unknowns.blockSize());
        Port outflow = sketch.doubles();
        Port rightSide = sketch.floats();
        Expr[] made = new Expr[unknowns.blockSize()];
        for (int i = 0; i < made.length; i++) {
            sketch.cut();
            made[i] = cell.madeIn(i);
            Expr residual = outflow.get(i).minus(made[i]).plus(cell.gainIn(i));
            Expr scaled = residual.times(factors[i].over(units[i]).negated());
            rightSide.set(i, cell.volume.ifPositive(scaled, sketch.constant(0)));
        }
        sketch.nextPhase();
        Port local = sketch.floats();
        if (sources.reactions().isEmpty()) {
            return;
        }
        for (int i = 0; i < made.length; i++) {
            Expr[] slopes = unknowns.slopes(made[i], cell.u);
            for (int k = 0; k < slopes.length; k++) {
                Expr scale = factors[i].times(units[k]).over(units[i]);
                local.set(i * slopes.length + k, slopes[k].times(scale.negated()));
            }
            sketch.cut();
        }
    }

    /** Takes the coefficients for a pass. */
    CellBalances of(Equations equations) {
        previous = equations.previous();
        call.from(0, 0).with(equations.dt()).with(equations.rowFactor());
        Unknowns unknowns = equations.unknowns();
        if (unknowns.hasPressure()) {
            call.with(equations.totalFactor());
        }
        call.withEach(unknowns.ofBlock(equations.units()), unknowns.blockSize());
        return this;
    }

    @Override
    public void finish(double[][] u, int at, double[][] outflow, float[][] rightSide, int count) {
        this.at = at;
        this.count = count;
        call.from(0, 0).with(layout.volume, layout.volumeAt(at)).with(u, at).with(previous, at);
        laws.compute(u, at, rates, at, count);
        call.with(sources.supply(), at).with(rates, at).with(laws.rows, 0);
        call.with(outflow, 0).with(rightSide, at).run(count);
    }

    @Override
    public void derivatives(float[][] local) {
        laws.differentiate();
        call.from(LOCAL_PORT, 0).with(local, at).run(DERIVATIVES, count);
    }
}
