package org.crossdiff.model;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A gas in the correlation of Fuller, Schettler and Giddings (1966), with that paper's diffusion volumes. It gives
 * binary diffusivities at low pressure to about 4 %. All units are SI.
 *
 * @param molarMass in kg/mol
 * @param volume the diffusion volume, a pure number: 17.9 for nitrogen
 */
public record Gas(double molarMass, double volume) {
    private static final double ATMOSPHERE = 101_325;
    private static final double GAS_CONSTANT = 8.314462618;
    private static final String DESCRIBE = "give its molar mass and diffusion volume";

    private static final List<Entry> GASES = List.of(
            new Entry("H2", "hydrogen", 2.016, 7.07),
            new Entry("D2", "deuterium", 4.028, 6.70),
            new Entry("He", "helium", 4.0026, 2.88),
            new Entry("N2", "nitrogen", 28.014, 17.9),
            new Entry("O2", "oxygen", 31.998, 16.6),
            new Entry("air", "air", 28.965, 20.1),
            new Entry("Ne", "neon", 20.180, 5.59),
            new Entry("Ar", "argon", 39.948, 16.1),
            new Entry("Kr", "krypton", 83.798, 22.8),
            new Entry("Xe", "xenon", 131.293, 37.9),
            new Entry("CO", "carbon monoxide", 28.010, 18.9),
            new Entry("CO2", "carbon dioxide", 44.009, 26.9),
            new Entry("N2O", "nitrous oxide", 44.013, 35.9),
            new Entry("NH3", "ammonia", 17.031, 14.9),
            new Entry("H2O", "water", 18.015, 12.7),
            new Entry("SF6", "sulfur hexafluoride", 146.05, 69.7),
            new Entry("Cl2", "chlorine", 70.90, 37.7),
            new Entry("Br2", "bromine", 159.808, 67.2),
            new Entry("SO2", "sulfur dioxide", 64.058, 41.1),
            summed("CH4", "methane", 0),
            summed("C2H6", "ethane", 0),
            summed("C3H8", "propane", 0),
            summed("C4H10", "butane", 0),
            summed("C2H4", "ethylene", 0),
            summed("CH3OH", "methanol", 0),
            summed("C2H5OH", "ethanol", 0),
            summed("CH3COCH3", "acetone", 0),
            summed("C6H6", "benzene", 1),
            summed("C6H5CH3", "toluene", 1));

    private record Entry(String formula, String name, Gas gas, boolean isSummed) {
        Entry(String formula, String name, double gramsPerMole, double volume) {
            this(formula, name, new Gas(gramsPerMole / 1000, volume), false);
        }
    }

    /** Refuses values that are not positive, and a molar mass that looks like g/mol. */
    public Gas {
        requirePositive("gas", "molar mass", molarMass);
        requirePositive("gas", "diffusion volume", volume);
        if (molarMass >= 1) {
            throw new InvalidInputException(
                    "gas", "the molar mass is " + molarMass + " kg/mol; give it in kg/mol, as in 0.028 for nitrogen");
        }
    }

    /**
     * Returns a common gas by formula ({@code CO2}) or name ({@code helium}), or else a molecule without rings by its
     * formula in C, H, O, N, Cl and S ({@code CH3Cl}). A likely slip, such as {@code H20} with a zero, is refused.
     */
    public static Gas named(String name) {
        Optional<Entry> known = known(name);
        return known.isPresent() ? known.get().gas() : ofFormula(name, 0);
    }

    /** Like {@link #named(String)}, for a molecule with this many aromatic or heterocyclic rings. */
    public static Gas named(String name, int rings) {
        Entry known = known(name).orElse(null);
        if (known == null || known.isSummed()) {
            return ofFormula(known == null ? name : known.formula(), rings);
        }
        if (rings != 0) {
            throw new InvalidInputException("gas", known.name() + " has no ring; give 0 rings, or leave them out");
        }
        return known.gas();
    }

    /** Sums the volumes of a formula's atoms of C, H, O, N, Cl and S, and of its aromatic or heterocyclic rings. */
    public static Gas ofFormula(String formula, int rings) {
        if (rings < 0) {
            throw new InvalidInputException("gas", "there are " + rings + " rings; give 0 or more");
        }
        String plain = plainDigits(formula);
        refuseSlip(plain);
        return sum(plain, rings);
    }

    /** Starts a mixture of {@link #named} gases at a temperature in K and a pressure in Pa; any pair may be reset. */
    public static Mixture.Builder mixture(double temperature, double pressure, String... species) {
        Mixture.Builder mixture = Mixture.of(species);
        for (int i = 0; i < species.length; i++) {
            for (int j = 0; j < i; j++) {
                mixture.diffusivity(
                        species[i],
                        species[j],
                        named(species[i]).diffusivity(named(species[j]), temperature, pressure));
            }
        }
        return mixture.concentration(concentration(temperature, pressure));
    }

    /** Returns p/RT in mol/m³, at a temperature in K and a pressure in Pa. */
    public static double concentration(double temperature, double pressure) {
        requirePositive("gas.temperature", "temperature in K", temperature);
        requirePositive("gas.pressure", "pressure in Pa", pressure);
        return pressure / (GAS_CONSTANT * temperature);
    }

    /** Returns the binary diffusivity in m²/s, at a temperature in K and a pressure in Pa. */
    public double diffusivity(Gas other, double temperature, double pressure) {
        requirePositive("gas.temperature", "temperature in K", temperature);
        requirePositive("gas.pressure", "pressure in Pa", pressure);
        double diameters = StrictMath.cbrt(volume) + StrictMath.cbrt(other.volume);
        double masses = Math.sqrt((1 / molarMass + 1 / other.molarMass) / 1000);
        return 1e-7 * StrictMath.pow(temperature, 1.75) * masses / (pressure / ATMOSPHERE * diameters * diameters);
    }

    /** Turns subscripts into digits. */
    private static String plainDigits(String formula) {
        return Normalizer.normalize(formula, Normalizer.Form.NFKC);
    }

    private static Optional<Entry> known(String name) {
        String spelt = name.toLowerCase(Locale.ROOT).replace('_', ' ').replace('-', ' ');
        // Mixed letter case has a meaning: Co is not CO.
        String formula = plainDigits(name);
        boolean oneCase = name.equals(name.toLowerCase(Locale.ROOT)) || name.equals(name.toUpperCase(Locale.ROOT));
        for (Entry gas : GASES) {
            if (gas.formula().equals(formula)
                    || (oneCase && gas.formula().equalsIgnoreCase(formula))
                    || gas.name().equals(spelt)) {
                return Optional.of(gas);
            }
        }
        return Optional.empty();
    }

    private static void refuseSlip(String typed) {
        Optional<String> meant = Molecule.likelierThan(typed);
        for (String reading : Molecule.lookAlikes(typed)) {
            for (Entry gas : GASES) {
                meant = gas.formula().equalsIgnoreCase(reading) ? Optional.of(gas.formula()) : meant;
            }
        }
        if (meant.isPresent()) {
            throw new InvalidInputException(
                    "gas",
                    "\"" + typed + "\" looks like a slip for \"" + meant.get()
                            + "\" (0 for the letter O, or 1 or I for l); correct it or, if it is meant, " + DESCRIBE);
        }
    }

    private static Entry summed(String formula, String name, int rings) {
        return new Entry(formula, name, sum(formula, rings), true);
    }

    private static Gas sum(String formula, int rings) {
        Molecule molecule = Molecule.of(formula).orElse(null);
        if (molecule == null) {
            throw new InvalidInputException(
                    "gas",
                    "\"" + formula + "\" is neither a known gas nor a formula in C, H, O, N, Cl and S; " + DESCRIBE);
        }
        if (molecule.hasLooseHydrogen()) {
            throw new InvalidInputException(
                    "gas",
                    "\"" + formula + "\" has more hydrogen than its other atoms can bind; correct it, or " + DESCRIBE);
        }
        if (molecule.volume(rings) <= 0) {
            throw new InvalidInputException("gas", formula + " is too small for that many rings; give fewer");
        }
        return new Gas(molecule.gramsPerMole() / 1000, molecule.volume(rings));
    }

    private static void requirePositive(String setting, String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new InvalidInputException(
                    setting, "the " + what + " is " + value + "; give a positive, finite number");
        }
    }
}
