package org.crossdiff.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The atoms of a chemical formula, and whether they could be a molecule. */
final class Molecule {
    private static final double RING_VOLUME = -20.2;
    private static final Pattern ATOMS = Pattern.compile("([A-Z][a-z]?)([1-9][0-9]{0,2})?");
    private static final int MAX_LOOK_ALIKES = 256;

    /** With Fuller's atomic volumes. */
    private enum Element {
        C("C", 12.011, 16.5),
        H("H", 1.008, 1.98),
        O("O", 15.999, 5.48),
        N("N", 14.007, 5.69),
        CL("Cl", 35.45, 19.5),
        S("S", 32.06, 17.0);

        private final String symbol;
        private final double gramsPerMole;
        private final double volume;

        Element(String symbol, double gramsPerMole, double volume) {
            this.symbol = symbol;
            this.gramsPerMole = gramsPerMole;
            this.volume = volume;
        }
    }

    private record Group(Element element, int count) {}

    private final List<Group> groups;

    private Molecule(List<Group> groups) {
        this.groups = groups;
    }

    /** Reads a formula in C, H, O, N, Cl and S, without brackets. */
    static Optional<Molecule> of(String formula) {
        List<Group> groups = new ArrayList<>();
        Matcher atoms = ATOMS.matcher(formula);
        for (int position = 0; position < formula.length() || groups.isEmpty(); position = atoms.end()) {
            int before = groups.size();
            String symbol = atoms.region(position, formula.length()).lookingAt() ? atoms.group(1) : "";
            for (Element element : Element.values()) {
                if (element.symbol.equals(symbol)) {
                    groups.add(new Group(element, atoms.group(2) == null ? 1 : Integer.parseInt(atoms.group(2))));
                }
            }
            if (groups.size() == before) {
                return Optional.empty();
            }
        }
        return Optional.of(new Molecule(groups));
    }

    /** Returns the other readings of a text in which 0 may stand for O, and 1 or I for the l of Cl. */
    static List<String> lookAlikes(String typed) {
        List<String> readings = new ArrayList<>(List.of(typed));
        for (int at = 0; at < typed.length() && readings.size() < MAX_LOOK_ALIKES; at++) {
            char c = typed.charAt(at);
            boolean ell = (c == '1' || c == 'I') && at > 0 && Character.toUpperCase(typed.charAt(at - 1)) == 'C';
            for (String reading : c == '0' || ell ? List.copyOf(readings) : List.<String>of()) {
                readings.add(reading.substring(0, at) + (ell ? 'l' : 'O') + reading.substring(at + 1));
            }
        }
        return readings.subList(1, readings.size());
    }

    /** Returns a look-alike that is a likelier molecule than the formula as typed: CH3OH for CH30H. */
    static Optional<String> likelierThan(String typed) {
        // A chain's carbons are followed by their hydrogens, so the C12 that ends C3H6C12 is not one.
        int best = typed.matches(".*C.*C1[0-9]?") ? 0 : likelihood(typed);
        Optional<String> meant = Optional.empty();
        for (String reading : lookAlikes(typed)) {
            // Nobody writes a count of 1, so C5H10N is not C5H1ON.
            if (likelihood(reading) > best && !reading.matches(".*[A-Za-z]1([A-Z].*)?")) {
                best = likelihood(reading);
                meant = Optional.of(reading);
            }
        }
        return meant;
    }

    double gramsPerMole() {
        double mass = 0;
        for (Group group : groups) {
            mass += group.count() * group.element().gramsPerMole;
        }
        return mass;
    }

    double volume(int rings) {
        double volume = rings * RING_VOLUME;
        for (Group group : groups) {
            volume += group.count() * group.element().volume;
        }
        return volume;
    }

    /** Returns whether there are more hydrogen atoms than even an ion such as NH4 could bind. */
    boolean hasLooseHydrogen() {
        return count(Element.H) > bonds() + 1;
    }

    /** Returns 2 for a molecule with all electrons paired, 1 for a radical, and 0 for what is hardly a gas. */
    private static int likelihood(String formula) {
        Molecule molecule = of(formula).orElse(null);
        if (molecule == null) {
            return 0;
        }
        long ends = molecule.count(Element.H) + molecule.count(Element.CL);
        long carbon = molecule.count(Element.C);
        long nitrogen = molecule.count(Element.N);
        long others = Math.max(nitrogen, Math.max(molecule.count(Element.O), molecule.count(Element.S)));
        if (ends > molecule.bonds() || carbon > 2 * ends + nitrogen + 3 || others > 2 * carbon + 8) {
            return 0;
        }
        return (ends + nitrogen) % 2 == 0 ? 2 : 1;
    }

    /** Returns the most atoms of hydrogen and chlorine that the others can hold. */
    private long bonds() {
        return 2 * count(Element.C) + count(Element.N) + 2;
    }

    private long count(Element element) {
        long count = 0;
        for (Group group : groups) {
            count += group.element() == element ? group.count() : 0;
        }
        return count;
    }
}
