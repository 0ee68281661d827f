package org.crossdiff.cli.casefile;

import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.toml.Scalars;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;
import org.crossdiff.mesh.Grid;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/** Applies {@code --set KEY=VALUE}. A key displaces those in the file that it cannot stand beside. */
final class Overrides {
    private static final List<String> LISTS_OF_TABLES = List.of("probe", "reaction");

    private static final Map<String, List<List<String>>> RIVALS_IN_LISTS = Map.of(
            "probe", List.of(List.of("where", "at")),
            "reaction",
                    List.of(
                            List.of("rate", "molar_rate"),
                            List.of("reverse_rate", "reverse_molar_rate"),
                            List.of("in", "on")));

    private final Setting root;
    private final Setting.Origin origin;

    private Overrides(Setting root, String set) {
        this.root = root;
        this.origin = new Setting.Origin(root.origin() + " with --set " + Spelling.shorten(set), 0, true);
    }

    static void apply(Setting root, String set) {
        Overrides overrides = new Overrides(root, set);
        int equals = overrides.separator(set);
        overrides.put(
                overrides.path(set.substring(0, equals).strip()),
                overrides.value(set.substring(equals + 1).strip()));
    }

    /** Returns the setting that an override of this key would replace. */
    static Optional<Setting> find(Setting root, String key) {
        Overrides overrides = new Overrides(root, key);
        List<String> path = new ArrayList<>(overrides.path(key));
        Optional<Setting> found = overrides.follow(path);
        if (found.isEmpty()
                && path.size() == 3
                && List.of("friction", "diffusivity").contains(path.get(0))) {
            Collections.swap(path, 1, 2);
            return overrides.follow(path);
        }
        return found;
    }

    private Optional<Setting> follow(List<String> path) {
        Optional<Setting> found = Optional.of(root);
        for (String name : path) {
            found = found.map(
                    parent -> parent.find(parent.shape() == Setting.Shape.LIST ? member(parent, name) : name));
        }
        return found;
    }

    private int separator(String set) {
        char quote = 0;
        for (int i = 0; i < set.length(); i++) {
            char c = set.charAt(i);
            if (quote == 0 && c == '=') {
                return i;
            } else if (c == '\\' && quote == '"') {
                i++;
            } else if (c == quote) {
                quote = 0;
            } else if (quote == 0 && (c == '"' || c == '\'')) {
                quote = c;
            }
        }
        throw fault("there is no value; write KEY=VALUE, as in time.end=0.5");
    }

    private List<String> path(String key) {
        // A shell strips the quotes from boundary."gas inlet".flux, so a key with none is taken as it stands.
        List<String> path;
        try {
            path = key.contains("\"") || key.contains("'")
                    ? Toml.parseDottedKey(key)
                    : List.of(key.split("\\s*\\.\\s*", -1));
        } catch (IllegalArgumentException malformed) {
            path = List.of("");
        }
        if (path.contains("") || path.size() > TomlText.MAX_NESTING) {
            throw fault("this is not a key; write a dotted one, as in time.end");
        }
        return path;
    }

    private Object value(String text) {
        TomlParseResult parsed = TomlText.parse("value = " + text);
        if (!parsed.hasErrors() && parsed.size() == 1) {
            Object value = Objects.requireNonNull(parsed.get("value"));
            return value instanceof Temporal ? text : value;
        }
        if (text.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?")) {
            return Double.valueOf(text);
        }
        if (text.matches("\\[[\\w .,+-]*]")) {
            List<Object> words = new ArrayList<>();
            for (String word : text.substring(1, text.length() - 1).split(",", -1)) {
                words.add(value(word.strip()));
            }
            return words;
        }
        if (text.isEmpty() || "[{\"'".indexOf(text.charAt(0)) >= 0) {
            throw fault("the value is not TOML"
                    + (parsed.hasErrors()
                            ? " (" + TomlText.brief(parsed.errors().get(0)) + ")"
                            : "") + "; give a number, a word, \"text\", a [list] or a {table}, quoted for the shell");
        }
        return text;
    }

    private void put(List<String> path, Object value) {
        if (path.size() > 1 && LISTS_OF_TABLES.contains(path.get(0)) && !root.has(path.get(0))) {
            throw noSuchTable(path.get(0), path.get(1), List.of());
        }
        displace(path, value);
        Setting parent = root;
        for (int depth = 0; depth < path.size(); depth++) {
            String name = path.get(depth);
            if (parent.shape() == Setting.Shape.SCALAR) {
                throw fault(parent.key() + " is a value and has no keys; set it as a whole");
            }
            if (parent.shape() == Setting.Shape.LIST) {
                name = member(parent, name);
            }
            if (depth == path.size() - 1) {
                Setting table = parent;
                String key = name;
                if (depth == 2) {
                    RIVALS_IN_LISTS
                            .getOrDefault(path.get(0), List.of())
                            .forEach(keys -> displaceRivals(table, key, keys));
                }
                parent.put(name, origin, value);
            } else {
                parent = parent.open(name, origin);
            }
        }
    }

    /** A list's members go by number, from 1, or by their own names. */
    private String member(Setting list, String name) {
        List<String> names = new ArrayList<>();
        for (Map.Entry<String, Setting> member : list.members().entrySet()) {
            Setting own = member.getValue().find("name");
            if (own != null && name.equals(own.scalar())) {
                return member.getKey();
            } else if (own != null) {
                names.add(own.scalar().toString());
            }
        }
        if (!list.has(name) && list.key().equals("probe")) {
            throw noSuchTable("probe", name, names);
        }
        if (!list.has(name)) {
            throw fault(list.key() + " is a list of " + list.members().size()
                    + "; pick a member by its number from 1, as in " + list.key() + ".1");
        }
        return name;
    }

    private UserError noSuchTable(String list, String name, List<String> names) {
        return fault("the case has no " + list + " \"" + Spelling.shorten(name) + "\"; "
                + (names.isEmpty() ? "" : Spelling.suggest(name, names) + "; or ") + "add a [[" + list
                + "]] table to the file, as --set changes only those that are there");
    }

    private void displace(List<String> path, Object value) {
        if (path.size() < 2) {
            return;
        }
        Setting section = root.find(path.get(0));
        String name = path.get(1);
        if (path.size() == 3 && (path.get(0).equals("friction") || path.get(0).equals("diffusivity"))) {
            displacePair(name, path.get(2), path.get(0));
        }
        if (section == null || section.shape() != Setting.Shape.TABLE) {
            return;
        }
        switch (path.get(0)) {
            case "time" -> displaceRivals(section, name, List.of("step", "tolerance"));
            case "initial" -> displaceAcrossFile(section, name);
            case "mesh" -> displaceInMesh(section, name);
            case "boundary" -> {
                if (path.size() > 2) {
                    displaceInBoundary(section.section(name), path.subList(2, path.size()), value);
                }
            }
            case "activity" -> displaceInActivity(section, name, value);
            case "flow" -> displaceInFlow(section, name, value);
            case "material" -> {
                if (path.size() > 2) {
                    displaceInMaterial(section.section(name), path.get(2), value);
                }
            }
            default -> {}
        }
    }

    private void displacePair(String first, String second, String kept) {
        for (String table : List.of("friction", "diffusivity")) {
            root.section(table).section(second).remove(first);
            if (!table.equals(kept)) {
                root.section(table).section(first).remove(second);
            }
        }
    }

    /** A file and the other keys of its table are alternatives. */
    private void displaceAcrossFile(Setting section, String name) {
        for (Setting species : root.require("species", "list the species").list()) {
            if (section.key().equals("initial") && "file".equals(species.scalar())) {
                return;
            }
        }
        for (String other : List.copyOf(section.members().keySet())) {
            if (other.equals("file") != name.equals("file")) {
                removeIfFromFile(section, other);
            }
        }
    }

    /** Turns a graded grid into a uniform one on the same box, or the other way round. */
    private void displaceInMesh(Setting mesh, String name) {
        if (name.equals("file") || name.equals("cells") || Axes.NAMES.contains(name)) {
            displaceAcrossFile(mesh, name);
        }
        if (name.equals("image")) {
            List.of("file", "cells", "size", "x", "y", "z", "area").forEach(key -> removeIfFromFile(mesh, key));
        } else if (name.equals("cells") || Axes.NAMES.contains(name)) {
            List.of("image", "voxel", "crop").forEach(key -> removeIfFromFile(mesh, key));
        }
        boolean toUniform = name.equals("cells") && mesh.has("x");
        if (!toUniform && !(Axes.NAMES.contains(name) && mesh.has("cells"))) {
            return;
        }
        Grid grid = MeshReader.nodes(mesh);
        List<Double> sizes = new ArrayList<>();
        List<Double> origins = new ArrayList<>();
        for (int axis = 0; axis < grid.dimension(); axis++) {
            Scalars nodes = new Scalars();
            for (int index = 0; index <= grid.cells(axis); index++) {
                nodes.add(grid.node(axis, index), 0);
            }
            origins.add(grid.node(axis, 0));
            sizes.add(grid.node(axis, grid.cells(axis)) - grid.node(axis, 0));
            mesh.put(Axes.NAMES.get(axis), origin, nodes);
        }
        mesh.put("size", origin, sizes);
        mesh.put("origin", origin, origins);
        for (String key : toUniform ? Axes.NAMES : List.of("cells", "size", "origin")) {
            mesh.remove(key);
        }
    }

    /** Where fractions and fluxes stand together, or a flow lets them, a species displaces only itself. */
    private void displaceInBoundary(Setting table, List<String> path, Object value) {
        String key = path.get(0);
        boolean wasMixed = table.has("fractions") && (table.has("flux") || table.has("molar_flux"));
        displaceRivals(table, key, List.of("pressure", "inflow_velocity"));
        displaceRivals(table, key, List.of("flux", "molar_flux"));
        List<String> conditions = List.of("fractions", "flux", "molar_flux");
        if (key.equals("outflow") && !Boolean.FALSE.equals(value)) {
            conditions.forEach(table::remove);
            table.remove("inflow_velocity");
        }
        if (!conditions.contains(key)) {
            return;
        }
        table.remove("outflow");
        boolean bySpecies = wasMixed || (root.has("flow") && path.size() > 1);
        Set<String> named = path.size() > 1
                ? Set.of(path.get(1))
                : Setting.of("", origin, value).members().keySet();
        for (String other : conditions) {
            if (!other.equals(key) && table.has(other)) {
                named.forEach(table.section(other)::remove);
                if (!bySpecies || table.section(other).members().isEmpty()) {
                    table.remove(other);
                }
            }
        }
        if (!key.equals("fractions")) {
            List.of("pressure", "inflow_velocity").forEach(level -> removeIfFromFile(table, level));
        }
    }

    /** Another model takes with it the keys that only the file's had a use for. */
    private static void displaceInFlow(Setting flow, String name, Object value) {
        displaceRivals(flow, name, List.of("velocity", "file"));
        int model = name.equals("model") && value instanceof String word ? FlowSection.MODELS.indexOf(word) : -1;
        for (String key : model < 0
                ? List.<String>of()
                : FlowSection.KEYS.stream().flatMap(List::stream).toList()) {
            if (!FlowSection.KEYS.get(model).contains(key)) {
                removeIfFromFile(flow, key);
            }
        }
    }

    private static void displaceInActivity(Setting table, String name, Object value) {
        List<String> rivals = name.equals("excess")
                ? List.of("model", "alpha", "tau", "lambda")
                : !name.equals("model")
                        ? List.of()
                        : value.equals("wilson") ? List.of("excess", "alpha", "tau") : List.of("excess", "lambda");
        rivals.forEach(key -> removeIfFromFile(table, key));
    }

    private static void displaceInMaterial(Setting table, String name, Object value) {
        displaceRivals(table, name, List.of("where", "label"));
        if (!Boolean.FALSE.equals(value)) {
            for (String property : List.of("porosity", "tortuosity", "pore_diameter", "permeability")) {
                displaceRivals(table, name, List.of("solid", property));
            }
        }
    }

    private static void displaceRivals(Setting table, String name, List<String> rivals) {
        if (rivals.contains(name)) {
            rivals.stream().filter(other -> !other.equals(name)).forEach(table::remove);
        }
    }

    private static void removeIfFromFile(Setting table, String name) {
        Setting member = table.find(name);
        if (member != null && !member.origin().isOverride()) {
            table.remove(name);
        }
    }

    private UserError fault(String problem) {
        return new UserError(origin + ": " + problem);
    }
}
