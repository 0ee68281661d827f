package org.crossdiff.model;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A gas in the correlation of Fuller, Schettler and Giddings (1966), with that paper's diffusion volumes. It gives
 * binary diffusivities at low pressure to about 4 %. All units are SI.
 *
 * @param molarMass in kg/mol
 * @param volume the diffusion volume, a pure number: 17.9 for nitrogen
 */
public record Gas(double molarMass, double volume) {
    private static final double ATMOSPHERE = 101_325;
    private static final double RING_VOLUME = -20.2;
    private static final Pattern ATOMS = Pattern.compile("([A-Z][a-z]?)([1-9][0-9]{0,2})?");

    private static final List<Entry> ELEMENTS = List.of(
            new Entry("C", "carbon", 12.011, 16.5),
            new Entry("H", "hydrogen", 1.008, 1.98),
            new Entry("O", "oxygen", 15.999, 5.48),
            new Entry("N", "nitrogen", 14.007, 5.69),
            new Entry("Cl", "chlorine", 35.45, 19.5),
            new Entry("S", "sulfur", 32.06, 17.0));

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

    private record Entry(String formula, String name, double gramsPerMole, double volume) {}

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
     * formula in C, H, O, N, Cl and S ({@code CH3Cl}).
     */
    public static Gas named(String name) {
        String spelt = name.toLowerCase(Locale.ROOT).replace('_', ' ').replace('-', ' ');
        // Mixed letter case has a meaning: Co is not CO.
        String formula = plainDigits(name);
        boolean oneCase = name.equals(name.toLowerCase(Locale.ROOT)) || name.equals(name.toUpperCase(Locale.ROOT));
        for (Entry gas : GASES) {
            if (gas.formula().equals(formula)
                    || (oneCase && gas.formula().equalsIgnoreCase(formula))
                    || gas.name().equals(spelt)) {
                return new Gas(gas.gramsPerMole() / 1000, gas.volume());
            }
        }
        return ofFormula(name, 0);
    }

    /** Sums the volumes of a formula's atoms of C, H, O, N, Cl and S, and of its aromatic or heterocyclic rings. */
    public static Gas ofFormula(String formula, int rings) {
        Entry sum = summed(plainDigits(formula), formula, rings);
        return new Gas(sum.gramsPerMole() / 1000, sum.volume());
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
        return mixture;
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

    private static Entry summed(String formula, String name, int rings) {
        if (rings < 0) {
            throw new InvalidInputException("gas", "there are " + rings + " rings; give 0 or more");
        }
        double mass = 0;
        double volume = rings * RING_VOLUME;
        Matcher atoms = ATOMS.matcher(formula);
        int position = 0;
        do {
            Entry element =
                    element(atoms.region(position, formula.length()).lookingAt() ? atoms.group(1) : "", formula);
            int count = atoms.group(2) == null ? 1 : Integer.parseInt(atoms.group(2));
            mass += count * element.gramsPerMole();
            volume += count * element.volume();
            position = atoms.end();
        } while (position < formula.length());
        return new Entry(formula, name, mass, volume);
    }

    private static Entry element(String symbol, String formula) {
        for (Entry element : ELEMENTS) {
            if (element.formula().equals(symbol)) {
                return element;
            }
        }
        throw new InvalidInputException(
                "gas",
                "\"" + formula + "\" is neither a known gas nor a formula in C, H, O, N, Cl and S;"
                        + " give its molar mass and diffusion volume");
    }

    private static void requirePositive(String setting, String what, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new InvalidInputException(
                    setting, "the " + what + " is " + value + "; give a positive, finite number");
        }
    }
}
