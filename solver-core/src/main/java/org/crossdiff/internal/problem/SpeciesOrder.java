package org.crossdiff.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.internal.physics.ActivityLaw;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MixtureLaws;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.physics.StateLaw;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;

/** The species that the solver carries, in its own order: the most plentiful last, since that one is eliminated. */
public final class SpeciesOrder {
    /** A friction or diffusivity that has fallen to zero or below is taken as this many times less than any other. */
    private static final double BEYOND_RANGE = 1e3;

    private static final double NEARLY_SPLITTING = 0.1;

    private final Mixture mixture;
    private final Friction friction;
    private final int[] inMixture;
    private final Unknowns unknowns;
    /** In the mixture's order of species. */
    private final NetFlow flow;

    /** {@code inMixture} lists the carried species by their indices in the mixture. */
    public SpeciesOrder(Mixture mixture, NetFlow flow, int[] inMixture) {
        this.mixture = mixture;
        this.flow = flow;
        this.inMixture = inMixture;
        friction = findFriction();
        unknowns = new Unknowns(inMixture.length, flow.carrier(), flow.leastConductivity(friction()));
    }

    /** For a mixture that does not flow. */
    public SpeciesOrder(Mixture mixture, int[] inMixture) {
        this(mixture, NetFlow.NONE, inMixture);
    }

    /** Leaves out absent species unless {@code keepAll}, but carries at least two. */
    public static SpeciesOrder byAmount(Mixture mixture, NetFlow flow, double[] amounts, boolean keepAll) {
        int largest = 0;
        for (int i = 1; i < amounts.length; i++) {
            largest = amounts[i] > amounts[largest] ? i : largest;
        }
        List<Integer> carried = new ArrayList<>();
        for (int i = 0; i < amounts.length; i++) {
            if (i != largest && (keepAll || amounts[i] > 0)) {
                carried.add(i);
            }
        }
        if (carried.isEmpty()) {
            carried.add(largest == 0 ? 1 : 0);
        }
        carried.add(largest);
        int[] inMixture = new int[carried.size()];
        for (int i = 0; i < inMixture.length; i++) {
            inMixture[i] = carried.get(i);
        }
        return new SpeciesOrder(mixture, flow, inMixture);
    }

    /** Returns a species' index in the mixture, or blames the setting that names it. */
    public static int require(Mixture mixture, String name, String setting) {
        int index = mixture.species().indexOf(name);
        if (index < 0) {
            throw new InvalidInputException(
                    setting, "there is no species \"" + name + "\"; use one of " + mixture.species());
        }
        return index;
    }

    /** Returns this order with one species and the eliminated one in each other's places. */
    public SpeciesOrder eliminating(int species) {
        int[] order = new int[count()];
        Arrays.setAll(order, i -> inMixture[unknowns.formerPlace(i, species)]);
        return new SpeciesOrder(mixture, flow, order);
    }

    public Mixture mixture() {
        return mixture;
    }

    public int count() {
        return inMixture.length;
    }

    public Unknowns unknowns() {
        return unknowns;
    }

    public int inMixture(int carried) {
        return inMixture[carried];
    }

    /** Returns the solver's index of one of the mixture's species, or -1 if it is left out. */
    public int carried(int species) {
        for (int i = 0; i < inMixture.length; i++) {
            if (inMixture[i] == species) {
                return i;
            }
        }
        return -1;
    }

    public String name(int carried) {
        return mixture.species().get(inMixture[carried]);
    }

    public Friction friction() {
        return friction;
    }

    /** Returns each carried species' index in the mixture. */
    public List<Integer> inMixture() {
        return Arrays.stream(inMixture).boxed().toList();
    }

    /** Returns the power of each species in a reaction's speed. */
    public int[] order(Reaction reaction) {
        return bySpecies(reaction.reactants());
    }

    /** Returns what one turn of a reaction makes of each. */
    public int[] change(Reaction reaction) {
        int[] used = order(reaction);
        int[] made = bySpecies(reaction.products());
        return IntStream.range(0, count()).map(i -> made[i] - used[i]).toArray();
    }

    private int[] bySpecies(Map<String, Integer> side) {
        int[] coefficients = new int[count()];
        side.forEach((name, moles) -> coefficients[carried(require(mixture, name, "reaction"))] = moles);
        return coefficients;
    }

    /** Puts a user's law in this order. */
    public StateLaw bind(StateLaw.Kind kind, Law law, String setting) {
        return new StateLaw(kind, law, setting, inMixture(), flow.carrier().isCompressible());
    }

    /** Says, for a message, what the fractions are at a state. */
    public String describe(double[] u) {
        double total = Arrays.stream(u, 0, count()).sum();
        return IntStream.range(0, mixture.species().size())
                .mapToObj(i -> mixture.species().get(i) + " = " + (float) (u[carried(i)] / total))
                .collect(Collectors.joining(", "));
    }

    private Friction findFriction() {
        FrictionRange range = FrictionRange.of(mixture);
        double[][] pairs = new double[count()][count()];
        for (int i = 0; i < count(); i++) {
            for (int j = 0; j < count(); j++) {
                pairs[i][j] = range.greatest()[inMixture[i]][inMixture[j]];
            }
        }
        Friction constant = flow.friction(pairs, range.least(), range.most());
        List<MixtureLaws.Pair> laws = new ArrayList<>();
        for (Mixture.PairLaw pair : mixture.pairLaws()) {
            String setting = (pair.isDiffusivity() ? "diffusivity." : "friction.")
                    + mixture.species().get(pair.second()) + "."
                    + mixture.species().get(pair.first());
            StateLaw law = bind(
                    pair.isDiffusivity() ? StateLaw.Kind.DIFFUSIVITY : StateLaw.Kind.FRICTION, pair.law(), setting);
            law.countIn(
                    constant.least(),
                    (pair.isDiffusivity() ? BEYOND_RANGE * range.most() : range.least() / BEYOND_RANGE)
                            / constant.least());
            laws.add(new MixtureLaws.Pair(carried(pair.first()), carried(pair.second()), law));
        }
        ActivityLaw activity = mixture.activity()
                .map(model -> ActivityLaw.of(model, inMixture()))
                .orElse(null);
        // In the mixture's own order, so that it does not hang on which species is eliminated.
        double factor = mixture.activity()
                .map(model -> Stability.leastFactor(ActivityLaw.of(
                        model, IntStream.range(0, count()).boxed().toList())))
                .orElse(1.0);
        return constant.with(new MixtureLaws(laws, activity, factor, range.mayFail() || factor < NEARLY_SPLITTING));
    }

    public NetFlow flow() {
        return flow.of(inMixture);
    }
}
