package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Gas;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;
import org.crossdiff.model.Mixture;

/** Reads {@code species}, {@code concentration}, {@code [friction]}, {@code [diffusivity]} and {@code [gas]}. */
final class MixtureReader {
    private static final double LEAST_USUAL_KELVIN = 150;
    private static final double LEAST_USUAL_PASCAL = 1100;

    private final Setting root;
    private final List<String> species = new ArrayList<>();
    private final Mixture.Builder builder;
    private final Map<List<String>, Setting> given = new HashMap<>();

    private MixtureReader(Setting root) {
        this.root = root;
        for (Setting name : root.require("species", "start the file with a list such as species = [\"H2\", \"N2\"]")
                .list()) {
            species.add(name.name());
        }
        builder = Mixture.of(species.toArray(new String[0]));
    }

    static Mixture read(Setting root, List<String> notices) {
        MixtureReader reader = new MixtureReader(root);
        reader.readPairs("friction");
        reader.readPairs("diffusivity");
        if (root.has("gas")) {
            reader.checkGas();
            reader.doubtUnits(notices);
        }
        reader.completePairs();
        if (root.has("activity")) {
            reader.builder.activity(ActivityReader.read(root.section("activity"), reader.species));
        }
        reader.readConcentration(notices);
        return reader.builder.build();
    }

    /** Returns the dusty gas of a case whose mixture has been read. */
    static Flow dustyGas(Setting root, double viscosity) {
        if (!root.has("gas")) {
            throw root.section("flow").fault("the dusty gas needs a temperature and a pressure; add a [gas] table");
        }
        MixtureReader reader = new MixtureReader(root);
        Setting total = root.find("concentration");
        if (total != null
                && Math.abs(total.positive() / Gas.concentration(reader.temperature(), reader.pressure()) - 1) > 1e-4) {
            throw total.fault("the dusty gas has the concentration that [gas] implies; remove this");
        }
        Map<String, Double> masses = new HashMap<>();
        reader.species.forEach(name -> masses.put(name, reader.molarMass(name)));
        return Flow.dustyGas(reader.temperature(), reader.pressure(), viscosity, masses);
    }

    private void readPairs(String table) {
        for (Map.Entry<String, Setting> row :
                root.section(table).allow(species).members().entrySet()) {
            String first = row.getKey();
            if (row.getValue().shape() != Setting.Shape.TABLE) {
                throw row.getValue().fault("name both species of the pair, as in " + example(0, 1) + " = 0.1");
            }
            for (Map.Entry<String, Setting> pair :
                    row.getValue().allow(species).members().entrySet()) {
                readPair(table, first, pair.getKey(), pair.getValue());
            }
        }
    }

    private void readPair(String table, String first, String second, Setting value) {
        Formula formula = value.law();
        if (formula.axes() != 0 || formula.variesInTime()) {
            throw value.fault(
                    "a pair's " + table
                            + " depends on the fractions and parameters alone; remove x, y, z and t, and let a material's tortuosity vary in space");
        }
        if (formula.namesSpecies()) {
            Law law = StateFormula.of(formula, value.label());
            if (table.equals("friction")) {
                builder.friction(first, second, law);
            } else {
                builder.diffusivity(first, second, law);
            }
        } else if (table.equals("friction")) {
            builder.friction(first, second, value.positive());
        } else {
            builder.diffusivity(first, second, value.positive());
        }
        Setting earlier = given.put(List.of(first, second), value);
        given.put(List.of(second, first), value);
        if (earlier != null
                && !(earlier.key().startsWith(table)
                        && ((formula.isConstant() && earlier.law().isConstant())
                                ? earlier.number() == value.number()
                                : earlier.scalar().equals(value.scalar())))) {
            throw value.fault("this pair also has another value, " + earlier.key() + " at " + earlier.origin()
                    + "; give each pair once, in either order");
        }
    }

    private void completePairs() {
        for (int i = 0; i < species.size(); i++) {
            for (int j = i + 1; j < species.size(); j++) {
                if (given.containsKey(List.of(species.get(i), species.get(j)))) {
                    continue;
                }
                if (!root.has("gas")) {
                    throw root.section(root.has("diffusivity") ? "diffusivity" : "friction")
                            .fault("the pair " + example(i, j)
                                    + " is missing; give every pair a friction or a diffusivity,"
                                    + " or add a [gas] table");
                }
                double diffusivity = gas(species.get(i)).diffusivity(gas(species.get(j)), temperature(), pressure());
                builder.diffusivity(species.get(i), species.get(j), diffusivity);
            }
        }
    }

    private void readConcentration(List<String> notices) {
        Setting total = root.find("concentration");
        double ideal = root.has("gas") ? Gas.concentration(temperature(), pressure()) : 0;
        if (total != null || ideal > 0) {
            builder.concentration(total == null ? ideal : total.positive());
        }
        if (total != null && ideal > 0 && Math.abs(total.positive() / ideal - 1) > 0.01) {
            notices.add(total + ": this is taken in place of the " + (float) ideal + " mol/m^3 that [gas] implies");
        }
    }

    /** Checks all of the table, also what overridden pairs leave unused. */
    private void checkGas() {
        List<String> keys = new ArrayList<>(List.of("temperature", "pressure"));
        keys.addAll(species);
        Setting table = root.section("gas").allow(keys);
        temperature();
        pressure();
        for (String name : species) {
            if (table.has(name)) {
                molarMass(name);
            }
        }
    }

    /** Degrees Celsius, bars or kilopascals would give wrong diffusivities and no other sign. */
    private void doubtUnits(List<String> notices) {
        Setting table = root.section("gas");
        if (temperature() < LEAST_USUAL_KELVIN) {
            notices.add(table.require("temperature", "") + ": " + temperature()
                    + " K is very cold; if it is in degrees Celsius, add 273.15");
        }
        if (pressure() < LEAST_USUAL_PASCAL) {
            notices.add(table.require("pressure", "") + ": " + pressure()
                    + " Pa is nearly a vacuum; if it is in other units, give it in pascal: one atmosphere is 101325");
        }
    }

    private double temperature() {
        return root.section("gas").require("temperature", "give it in kelvin").positive();
    }

    private double pressure() {
        return root.section("gas")
                .require("pressure", "give it in pascal: one atmosphere is 101325")
                .positive();
    }

    /** Where all pairs are given, the mass alone will do. */
    private double molarMass(String name) {
        Setting own = root.section("gas").section(name);
        if (!own.members().keySet().equals(Set.of("molar_mass"))) {
            return gas(name).molarMass();
        }
        Setting mass = own.require("molar_mass", "");
        if (mass.positive() >= 1) {
            throw mass.fault(
                    "the molar mass is " + mass.positive() + " kg/mol; give it in kg/mol, as in 0.028 for nitrogen");
        }
        return mass.positive();
    }

    private Gas gas(String name) {
        Setting own = root.section("gas").section(name).allow("formula", "rings", "molar_mass", "volume");
        own.exclusive("volume", "rings");
        Setting formula = own.find("formula");
        Setting rings = own.find("rings");
        Setting mass = own.find("molar_mass");
        Setting volume = own.find("volume");
        try {
            if (mass != null && volume != null) {
                return new Gas(mass.positive(), volume.positive());
            }
            String spelt = formula == null ? name : formula.text();
            Gas known = rings == null ? Gas.named(spelt) : Gas.named(spelt, rings.whole(0, 100));
            return new Gas(
                    mass == null ? known.molarMass() : mass.positive(),
                    volume == null ? known.volume() : volume.positive());
        } catch (InvalidInputException e) {
            throw own.fault(e.getMessage() + " (the keys of [" + own.key()
                    + "] are molar_mass and volume, or formula and rings)");
        }
    }

    private String example(int first, int second) {
        return Setting.spell(species.get(first)) + "." + Setting.spell(species.get(second));
    }
}
