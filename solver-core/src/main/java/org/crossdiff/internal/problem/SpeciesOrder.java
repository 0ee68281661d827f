package org.crossdiff.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Mixture;

/** The species that the solver carries, in its own order: the most plentiful last, since that one is eliminated. */
public final class SpeciesOrder {
    private final Mixture mixture;
    private final int[] inMixture;
    private final Unknowns unknowns;
    /** In the mixture's order of species. */
    private final NetFlow flow;

    /** {@code inMixture} lists the carried species by their indices in the mixture. */
    public SpeciesOrder(Mixture mixture, NetFlow flow, int[] inMixture) {
        this.mixture = mixture;
        this.flow = flow;
        this.inMixture = inMixture;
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
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int i = 0; i < mixture.species().size(); i++) {
            for (int j = 0; j < i; j++) {
                least = Math.min(least, mixture.friction(i, j));
                most = Math.max(most, mixture.friction(i, j));
            }
        }
        double[][] pairs = new double[count()][count()];
        for (int i = 0; i < count(); i++) {
            for (int j = 0; j < count(); j++) {
                pairs[i][j] = mixture.friction(inMixture[i], inMixture[j]);
            }
        }
        return flow.friction(pairs, least, most);
    }

    public NetFlow flow() {
        return flow.of(inMixture);
    }
}
