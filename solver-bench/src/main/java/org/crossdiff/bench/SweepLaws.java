package org.crossdiff.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.crossdiff.model.Activity;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Law;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Formulas;
import org.crossdiff.simulation.Simulation;

/** Random laws for one {@link SweepCase}: frictions that vary, Wilson's activities, inhibited rates, and reactions and films on a boundary. */
final class SweepLaws {
    private final SplittableRandom random;
    private final List<String> species;
    private final boolean varies;
    private final boolean isIdeal;
    private String kinetics = "no kinetics";

    /** The conditions that it has added. */
    int boundaries;

    SweepLaws(long seed, List<String> species, boolean isGas) {
        random = new SplittableRandom(seed ^ 0x2545F4914F6CDD1DL);
        this.species = species;
        varies = random.nextInt(3) > 0;
        isIdeal = random.nextInt(3) == 0 || isGas;
    }

    /** A friction falls up to tenfold towards each pure species of its pair. */
    void setFriction(Mixture.Builder mixture, String first, String second, double friction) {
        if (varies) {
            mixture.friction(
                    first,
                    second,
                    law(
                            "c * a^" + first + " * b^" + second,
                            Map.of("c", friction, "a", decade(-1, 0), "b", decade(-1, 0))));
        } else {
            mixture.friction(first, second, friction);
        }
    }

    /** Wilson's model never splits. */
    void setActivity(Mixture.Builder mixture) {
        double[][] lambda = new double[species.size()][species.size()];
        Arrays.stream(lambda).forEach(row -> Arrays.setAll(row, j -> decade(-0.7, 0.3)));
        if (!isIdeal) {
            mixture.activity(Activity.wilson(lambda));
        }
    }

    /** Adds A -> B in the volume or on the right side of a closed vessel. The rate is over the step; the velocity that of diffusion across the mesh. */
    void addReaction(Simulation.Builder builder, double rate, double velocity) {
        if (random.nextBoolean()) {
            kinetics = "inhibited";
            builder.reaction(reaction(rate));
        } else {
            boundaries = 1;
            builder.boundary(wall(velocity));
        }
    }

    /** Feeds A on the left, and takes it away on the right by a reaction or through a film. */
    void addEnds(Simulation.Builder builder, double velocity) {
        boundaries = 2;
        builder.boundary(SweepCase.pureSupply("left", species, 0));
        if (random.nextBoolean()) {
            builder.boundary(wall(velocity));
        } else {
            double biot = decade(-3, 6);
            kinetics = String.format(Locale.ROOT, "film, Bi = %.1e", biot);
            builder.boundary(Boundary.flux("right", Map.of("A", law("k*A", Map.of("k", biot * velocity))))
                    .withRest("B"));
        }
    }

    private Boundary wall(double velocity) {
        double damkoehler = decade(-3, 10);
        Reaction forward = reaction(damkoehler * velocity);
        Boundary wall = Boundary.flux("right", Map.of()).withReaction(forward);
        boolean reversible = random.nextBoolean();
        kinetics = String.format(Locale.ROOT, "%s wall, Da = %.1e", reversible ? "reversible" : "one-way", damkoehler);
        return reversible
                ? wall.withReaction(forward.reversed(Field.constant(damkoehler * velocity * decade(-3, 0))))
                : wall;
    }

    private Reaction reaction(double rate) {
        Law inhibited = law("k/(1 + b*A)", Map.of("k", rate, "b", decade(-1, 2)));
        return species.size() == 2 || random.nextBoolean()
                ? new Reaction(Map.of("A", 1), Map.of("B", 1), inhibited)
                : new Reaction(Map.of("A", 1, "B", 1), Map.of("C", 2), inhibited);
    }

    private Law law(String formula, Map<String, Double> parameters) {
        return Formulas.law(formula, species, parameters);
    }

    private double decade(double lowest, double highest) {
        return StrictMath.pow(10, random.nextDouble(lowest, highest));
    }

    @Override
    public String toString() {
        return (varies ? "Vignes" : "constant") + ", " + (isIdeal ? "ideal" : "Wilson") + ", " + kinetics;
    }
}
