package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Simulation;

/** All {@code [[reaction]]} tables, as one-way reactions in the volume and on boundaries. */
final class ReactionSection {
    private final List<Entry> entries = new ArrayList<>();

    /** {@code setting} is how the library names it, which counts the two ways of a reversible reaction apart. */
    private record Entry(Reaction reaction, Setting table, Setting rate, String setting) {}

    /** Returns the names of the boundaries that some tables put reactions on. */
    static Set<String> sites(List<Setting> tables) {
        return tables.stream()
                .filter(table -> table.table().has("on"))
                .map(table -> table.require("on", "").name())
                .collect(Collectors.toSet());
    }

    ReactionSection(List<Setting> tables, List<String> species, int dimension, Context context) {
        Map<String, Integer> counts = new HashMap<>();
        for (Setting table : tables) {
            List<Reaction> ways = ReactionReader.read(table, species, context, dimension);
            String prefix =
                    (table.has("on") ? "boundary." + table.require("on", "").name() + "." : "") + "reaction.";
            for (int way = 0; way < ways.size(); way++) {
                noteDoubling(ways.get(way), ReactionReader.rates(table).get(way), species, context);
                entries.add(new Entry(
                        ways.get(way),
                        table,
                        ReactionReader.rates(table).get(way),
                        prefix + counts.merge(prefix, 1, Integer::sum)));
            }
        }
    }

    /** Whoever writes k*A for a reaction of first order gets one of second. */
    private static void noteDoubling(Reaction reaction, Setting rate, List<String> species, Context context) {
        for (int i = 0; reaction.rate() instanceof Law law && i < species.size(); i++) {
            double[] fractions = new double[species.size()];
            Arrays.fill(fractions, 1.0 / fractions.length);
            double even = law.at(fractions, 0, 0, 0, 0);
            fractions[i] = 0;
            if (reaction.reactants().containsKey(species.get(i)) && even > 0 && law.at(fractions, 0, 0, 0, 0) == 0) {
                context.notices()
                        .add(
                                rate + ": this vanishes with " + species.get(i)
                                        + ", and is multiplied by the reactants' fractions as well; if that is not meant, give the rate constant alone");
            }
        }
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Returns the boundaries with their reactions, followed by any walls that only a reaction names. */
    List<Boundary> attachTo(List<Boundary> boundaries, Space space) {
        Map<String, Boundary> byName = new LinkedHashMap<>();
        boundaries.forEach(boundary -> byName.put(boundary.name(), boundary));
        for (Entry entry : entries) {
            Setting site = entry.table.find("on");
            if (site != null) {
                Boundary known = byName.get(site.name());
                try {
                    byName.put(
                            site.name(),
                            (known == null ? BoundaryReader.wall(site, space, byName.keySet()) : known)
                                    .withReaction(entry.reaction));
                } catch (InvalidInputException e) {
                    throw site.fault(String.valueOf(e.getMessage()));
                }
            }
        }
        return List.copyOf(byName.values());
    }

    /** Adds those in the volume. */
    void applyTo(Simulation.Builder builder, Space space) {
        for (Entry entry : entries) {
            Setting material = entry.table.find("in");
            if (material != null) {
                builder.reaction(entry.reaction, space.materialNamed(material));
            } else if (!entry.table.has("on")) {
                builder.reaction(entry.reaction);
            }
        }
    }

    /** Returns the key that a refusal by the library is about, if it is a reaction's. */
    Optional<Setting> locate(String setting) {
        for (Entry entry : entries) {
            if (setting.startsWith(entry.setting + ".")) {
                String key = setting.substring(entry.setting.length() + 1);
                return Optional.ofNullable(key.equals("rate") ? entry.rate : entry.table.find(key));
            }
        }
        return Optional.empty();
    }
}
