package org.crossdiff.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Named species, and the friction coefficient c = 1/D of each pair. */
public final class Mixture {
    /** The most species that a mixture may hold. */
    public static final int MAX_SPECIES = 64;

    /** Far beyond that of gases and solids together, and short of overflow in the solver. */
    private static final double MAX_SPAN = 1e30;

    /** The steps from equal fractions to each pure species in which a law is tried. */
    private static final int LEANINGS = 16;

    private final List<String> species;
    private final double[][] friction;

    private final OptionalDouble concentration;

    private final List<PairLaw> laws;
    private final @Nullable Activity activity;

    /** A pair's friction, or else its diffusivity, as it depends on the fractions. The first index is the greater. */
    public record PairLaw(int first, int second, Law law, boolean isDiffusivity) {
        /** Returns the friction at some fractions. */
        public double friction(double[] fractions) {
            double value = law.at(fractions, 0, 0, 0, 0);
            return isDiffusivity ? 1 / value : value;
        }
    }

    private Mixture(Builder builder) {
        laws = List.copyOf(builder.laws);
        activity = builder.activity;
        concentration = builder.concentration;
        species = builder.species;
        friction = Arrays.stream(builder.friction).map(double[]::clone).toArray(double[][]::new);
    }

    /** Starts a mixture of two or more species. */
    public static Builder of(String... species) {
        return new Builder(List.of(species));
    }

    /** Returns the names, in the order that species indices refer to. */
    public List<String> species() {
        return species;
    }

    /** Returns the friction coefficient between two species, or 0 between a species and itself. That of a law is taken at equal fractions, or as near as it is positive. */
    public double friction(int first, int second) {
        return friction[first][second];
    }

    /** Returns the pairs whose friction depends on the fractions. */
    public List<PairLaw> pairLaws() {
        return laws;
    }

    /** Returns how it differs from an ideal mixture, if it does. */
    public Optional<Activity> activity() {
        return Optional.ofNullable(activity);
    }

    /** Returns the moles of all species in a volume, if that is known. An amount or a flow times it is in moles. */
    public OptionalDouble concentration() {
        return concentration;
    }

    /** Returns a flux or a rate constant that is given in moles as a boundary or a reaction takes it: over the concentration. */
    public Field fromMolar(Field molar) {
        double total = concentration.orElseThrow(() -> new InvalidInputException(
                "concentration", "molar units need the total concentration; give it in moles per volume"));
        if (molar instanceof Law law) {
            return law.over(total);
        }
        return new Field() {
            @Override
            public double at(double x, double y, double z, double t) {
                return molar.at(x, y, z, t) / total;
            }

            @Override
            public boolean variesInTime() {
                return molar.variesInTime();
            }

            @Override
            public boolean variesInSpace() {
                return molar.variesInSpace();
            }
        };
    }

    /** Collects the coefficient of every pair, in either order. */
    public static final class Builder {
        private final List<String> species;
        private final double[][] friction;

        private OptionalDouble concentration = OptionalDouble.empty();
        private final List<PairLaw> laws = new ArrayList<>();
        private @Nullable Activity activity;

        private Builder(List<String> species) {
            if (species.size() < 2 || species.size() > MAX_SPECIES) {
                throw new InvalidInputException(
                        "species", "there are " + species.size() + " species; list from 2 to " + MAX_SPECIES);
            }
            HashSet<String> seen = new HashSet<>();
            for (String name : species) {
                if (name.isBlank() || !seen.add(name)) {
                    throw new InvalidInputException(
                            "species", "the name \"" + name + "\" is blank or repeated; give each species its own");
                }
            }
            this.species = species;
            this.friction = new double[species.size()][species.size()];
        }

        /** Sets a pair's friction coefficient, which is time over length squared. */
        public Builder friction(String first, String second, double friction) {
            return set("friction", first, second, friction, friction);
        }

        /** Sets a pair's Maxwell-Stefan diffusivity, the reciprocal of its friction. */
        public Builder diffusivity(String first, String second, double diffusivity) {
            return set("diffusivity", first, second, diffusivity, 1 / diffusivity);
        }

        /** Sets a pair's friction as a law of the fractions alone. A face takes it at the mean of its two cells' fractions. */
        public Builder friction(String first, String second, Law friction) {
            return set("friction", first, second, friction);
        }

        /** The same for its diffusivity. */
        public Builder diffusivity(String first, String second, Law diffusivity) {
            return set("diffusivity", first, second, diffusivity);
        }

        /** Makes the mixture non-ideal. */
        public Builder activity(Activity model) {
            activity = model;
            return this;
        }

        private Builder set(String table, String first, String second, Law law) {
            int i = species.indexOf(first);
            int j = species.indexOf(second);
            PairLaw pair = new PairLaw(Math.max(i, j), Math.min(i, j), law, table.equals("diffusivity"));
            double typical = Double.NaN;
            for (int trial = 0;
                    trial <= LEANINGS * species.size() && !(typical > 0 && Double.isFinite(typical));
                    trial++) {
                double lean = Math.ceil((double) trial / species.size()) / LEANINGS;
                double[] fractions = new double[species.size()];
                Arrays.fill(fractions, (1 - lean) / fractions.length);
                fractions[trial % fractions.length] += lean;
                typical = pair.friction(fractions);
            }
            set(table, first, second, pair.isDiffusivity() ? 1 / typical : typical, typical);
            laws.add(pair);
            return this;
        }

        /** Sets the total concentration, in moles per volume. */
        public Builder concentration(double total) {
            if (!(total > 0 && Double.isFinite(total))) {
                throw new InvalidInputException("concentration", "it is " + total + "; give a positive, finite number");
            }
            concentration = OptionalDouble.of(total);
            return this;
        }

        private Builder set(String table, String first, String second, double given, double coefficient) {
            String setting = table + "." + first + "." + second;
            int i = species.indexOf(first);
            int j = species.indexOf(second);
            if (i < 0 || j < 0 || i == j) {
                throw new InvalidInputException(setting, "a pair needs two different species among " + species);
            }
            if (!(coefficient > 0 && Double.isFinite(coefficient))) {
                throw new InvalidInputException(
                        setting,
                        "the " + table + " of " + first + "." + second + " is " + given
                                + "; give a positive, finite number");
            }
            laws.removeIf(law -> law.first() == Math.max(i, j) && law.second() == Math.min(i, j));
            friction[i][j] = coefficient;
            friction[j][i] = coefficient;
            return this;
        }

        /** Returns the mixture, or refuses if a pair has no coefficient or the coefficients span more than 1e30. */
        public Mixture build() {
            for (int i = 0; i < species.size(); i++) {
                for (int j = i + 1; j < species.size(); j++) {
                    if (friction[i][j] == 0) {
                        throw new InvalidInputException(
                                "friction",
                                "the pair " + species.get(i) + "." + species.get(j)
                                        + " has no friction or diffusivity; give one for every pair");
                    }
                }
            }
            DoubleSummaryStatistics range = Arrays.stream(friction)
                    .flatMapToDouble(Arrays::stream)
                    .filter(value -> value > 0)
                    .summaryStatistics();
            if (range.getMax() / range.getMin() > MAX_SPAN) {
                throw new InvalidInputException(
                        "friction",
                        "the frictions run from " + range.getMin() + " to " + range.getMax()
                                + ", a span of more than 1e30; check their units and exponents");
            }
            return new Mixture(this);
        }
    }
}
