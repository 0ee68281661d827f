package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.assembly.CellTerms;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.assembly.Terms;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.linear.Storage;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MixtureLaws;

/** Terms that pass nothing, but note the largest cell Péclet number of the faces that they are shown. */
public final class PecletNumbers implements Terms {
    private final Equations equations;
    private final Gauge[] gauges;

    private PecletNumbers(Equations equations, Kernels kernels, Workers workers) {
        this.equations = equations;
        gauges = new Gauge[workers.count()];
        Arrays.setAll(gauges, worker -> new Gauge(kernels));
    }

    /** Returns that of a state with its ghosts in place. The mixture must flow. */
    public static double largest(Equations equations, double[][] u, Domain domain, Kernels kernels, Workers workers) {
        PecletNumbers numbers = new PecletNumbers(equations, kernels, workers);
        domain.fluxes(numbers, u, new double[0][][]);
        return workers.ranks()
                .max(Arrays.stream(numbers.gauges)
                        .flatMapToDouble(gauge -> Arrays.stream(gauge.largest))
                        .max()
                        .orElseThrow());
    }

    @Override
    public TermSizes sizes() {
        return new TermSizes(equations.sizes().stateRows(), 0, equations.sizes().form());
    }

    @Override
    public Storage storage() {
        return equations.storage();
    }

    @Override
    public FaceTerms faces(int worker) {
        return gauges[worker];
    }

    @Override
    public CellTerms cells(int worker) {
        return equations.cells(worker);
    }

    private static Routine routine(Unknowns unknowns, MixtureLaws.Form form) {
        Carrier carrier = unknowns.carrier();
        return Routine.inDoubles(List.of("Peclet", unknowns.species(), carrier, form), sketch -> {
            Expr[] numbers = sketch.numbers(carrier.numbers(unknowns.species()));
            Carrier.Side a = unknowns.side(sketch.doubles().first(unknowns.stateRows()));
            Carrier.Side b = unknowns.side(sketch.doubles().first(unknowns.stateRows()));
            Expr tau = sketch.doubles().get();
            Expr[] traits = sketch.doubles().first(carrier.traits());
            int species = unknowns.species();
            Expr[][] excess =
                    Friction.symmetric(species, sketch.numbers(species * (species - 1) / 2), sketch.constant(0));
            Expr factor = sketch.number();
            VaryingFaces.Traced local =
                    VaryingFaces.Traced.from(sketch.doubles(), form, unknowns, a, b, excess, sketch.constant(1));
            Carrier.Motion motion =
                    carrier.between(a, b, form.varies() ? local.carrying(numbers, factor) : numbers, traits);
            Expr peclet = tau.ifPositive(motion.drift().times(motion.friction()).apply(Op.ABS), sketch.constant(0));
            Port largest = sketch.doubles();
            largest.set(peclet.apply(Op.GREATER, largest.get()));
        });
    }

    private final class Gauge implements FaceTerms {
        private final double[] largest = Aligned.doubles(BLOCK);
        private final Call call;
        private final VaryingFaces varying;
        private double[][] from = new double[0][];
        private double[][] to = from;
        private int fromAt;
        private int toAt;

        Gauge(Kernels kernels) {
            Friction friction = equations.friction();
            MixtureLaws laws = friction.laws();
            double[] numbers = equations.laws().flow.numbers(friction, 1);
            call = kernels.call(routine(equations.unknowns(), laws.form())).withEach(numbers, numbers.length);
            varying = new VaryingFaces(laws, equations.unknowns(), kernels);
            friction.forEachPair(call::with);
            call.with(laws.canSplit() ? 1 : laws.pecletFactor());
        }

        @Override
        public FaceTerms withoutDerivatives() {
            return this;
        }

        @Override
        public FaceTerms from(double[][] u, int at) {
            from = u;
            fromAt = at;
            call.from(0, 0).with(u, at);
            return this;
        }

        @Override
        public FaceTerms to(double[][] u, int at) {
            to = u;
            toAt = at;
            call.from(1, 0).with(u, at);
            return this;
        }

        @Override
        public FaceTerms across(double[] tau, int at, double factor) {
            call.from(2, 0).with(tau, at);
            return this;
        }

        @Override
        public FaceTerms traits(double[][] rows, int at) {
            call.from(3, 0).with(rows, at);
            return this;
        }

        @Override
        public void flow(double[][] out, int at, int count) {
            varying.computeFrictions(from, fromAt, to, toAt, count);
            call.from(4, 0).with(varying.rows, 0).with(largest, 0).run(count);
        }

        @Override
        public void derivatives(float[][] byFrom, int fromAt, float[][] byTo, int toAt) {
            throw new UnsupportedOperationException("Péclet numbers have no Jacobian");
        }

        @Override
        public void addDissipation(double[] tau, int at) {
            // Nothing passes.
        }

        @Override
        public double takeDissipation() {
            return 0;
        }
    }
}
