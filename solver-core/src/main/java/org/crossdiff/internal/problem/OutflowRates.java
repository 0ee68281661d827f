package org.crossdiff.internal.problem;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.NetFlow;

/** {@link Carrier#outflow} and its derivatives, face by face. For one thread. */
public final class OutflowRates {
    private final Layout layout;
    private final int stateRows;
    private final Call call;
    private final double[][] inputs;
    private final double[][] results;
    private final double[] traits;
    private double perTime;

    public OutflowRates(Unknowns unknowns, Layout layout) {
        this.layout = layout;
        stateRows = unknowns.stateRows();
        traits = new double[layout.traits.count()];
        inputs = Aligned.doubles(stateRows + 1 + traits.length, 1);
        results = Aligned.doubles(stateRows + 1, 1);
        call = Kernels.scalar().call(routine(unknowns)).with(inputs, 0).with(results, 0);
    }

    /** Evaluates one face of an outflow, given each row of its cell's state. */
    public void evaluate(Opening opening, int face, IntToDoubleFunction state, Friction friction, NetFlow flow) {
        Contact contact = opening.faces.get(face).contact();
        layout.traits.read(contact.face(), contact.transmissibility(), traits);
        for (int row = 0; row < inputs.length; row++) {
            Aligned.set(
                    inputs[row],
                    0,
                    row < stateRows
                            ? state.applyAsDouble(row)
                            : row == stateRows ? opening.level[face] : traits[row - stateRows - 1]);
        }
        double[] numbers = flow.numbers(friction, 1);
        call.from(0, 0).withEach(numbers, numbers.length).run(1);
        perTime = contact.transmissibility() / layout.unitVolume / friction.least();
    }

    /** Returns the amount per time that leaves of a species, over its u. */
    public double rate() {
        return perTime * Aligned.get(results[stateRows], 0);
    }

    /** Returns the rate's derivative by one row of the state. */
    public double slope(int row) {
        return perTime * Aligned.get(results[row], 0);
    }

    private static Routine routine(Unknowns unknowns) {
        Carrier carrier = unknowns.carrier();
        return Routine.inDoubles(List.of("outflow", unknowns.species(), carrier), sketch -> {
            Expr[] numbers = sketch.numbers(carrier.numbers(unknowns.species()));
            Port inputs = sketch.doubles();
            Port results = sketch.doubles();
            Expr[] u = inputs.first(unknowns.stateRows());
            Expr[] traits = Expr.each(carrier.traits(), trait -> inputs.get(u.length + 1 + trait));
            Expr rate = carrier.outflow(unknowns.side(u), inputs.get(u.length), numbers, traits);
            Gradient gradient = new Gradient(rate);
            for (int row = 0; row <= u.length; row++) {
                results.set(row, row < u.length ? gradient.by(u[row]) : rate);
            }
        });
    }
}
