package org.crossdiff.cli.toml;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.crossdiff.internal.text.Formula;
import org.jspecify.annotations.Nullable;

/** The names that a case's formulas may use: its {@code [parameters]} and its species. */
public final class Scope {
    static final Scope EMPTY = new Scope(Map.of(), List.of());

    private static final List<String> KEYWORDS = List.of("fraction", "porosity", "rest", "steady");
    private static final int LONGEST_CHAIN = 20;

    final List<String> species;

    private final Map<String, Setting> parameters;
    private final Map<String, Formula> values = new HashMap<>();
    private final Set<String> used = new HashSet<>();

    /** The parameters that are being read, each for the one before. */
    private final List<String> chain = new ArrayList<>();

    private Scope(Map<String, Setting> parameters, List<String> species) {
        this.parameters = parameters;
        this.species = species;
    }

    /** Lets every value of a case use its parameters and species, as they now stand. */
    public static Scope bind(Setting root) {
        Setting names = root.find("species");
        Scope scope = new Scope(
                root.section("parameters").members(),
                names == null
                        ? List.of()
                        : names.list().stream()
                                .map(name -> name.scalar().toString())
                                .toList());
        root.bind(scope);
        return scope;
    }

    /** Reads every parameter, whether it is used or not. */
    public void check() {
        parameters.forEach((name, value) -> {
            if (!name.matches("\\p{L}[\\p{L}\\p{Nd}_]*")) {
                throw value.fault("a formula could not name this; use a letter, followed by letters, digits and _");
            }
            if (species.contains(name) || Formula.names().contains(name) || KEYWORDS.contains(name)) {
                throw value.fault("the name is taken by "
                        + (species.contains(name) ? "a species" : "formulas themselves") + "; choose another");
            }
        });
        parameters.keySet().forEach(this::read);
    }

    /** Returns the parameters that no formula has named. */
    public List<Setting> unused() {
        return parameters.keySet().stream()
                .filter(name -> !used.contains(name))
                .map(parameters::get)
                .toList();
    }

    public Set<String> names() {
        return parameters.keySet();
    }

    @Nullable
    Formula parameter(String name) {
        if (!parameters.containsKey(name)) {
            return null;
        }
        used.add(name);
        return read(name);
    }

    private Formula read(String name) {
        Setting setting = requireNonNull(parameters.get(name));
        if (chain.contains(name)) {
            throw setting.fault("the parameters are circular: "
                    + String.join(" needs ", chain.subList(chain.indexOf(name), chain.size())) + " needs " + name
                    + "; give one of them a number");
        }
        Formula value = values.get(name);
        if (value == null) {
            if (chain.size() > LONGEST_CHAIN) {
                throw setting.fault("over " + LONGEST_CHAIN
                        + " parameters wait for one another; list each after those that it names");
            }
            chain.add(name);
            value = setting.law();
            chain.remove(chain.size() - 1);
            if (value.isConstant() && !Double.isFinite(value.at(0, 0, 0, 0))) {
                throw setting.fault("the value is " + value.at(0, 0, 0, 0) + "; give a finite one");
            }
            values.put(name, value);
        }
        return value;
    }
}
