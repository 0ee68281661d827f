package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;
import org.jspecify.annotations.Nullable;

/** Reads the tables under {@code [material]}. */
final class MaterialReader {
    private final Setting tables;
    private final boolean hasImage;
    private final Context context;

    MaterialReader(Setting root, Context context) {
        this.context = context;
        tables = root.section("material");
        hasImage = root.section("mesh").has("image");
        for (Map.Entry<String, Setting> entry : tables.members().entrySet()) {
            Setting table = entry.getValue()
                    .allow("where", "label", "porosity", "tortuosity", "pore_diameter", "permeability", "solid");
            table.checkName(entry.getKey());
            table.exclusive("where", "label");
            requirePlace(table, root.section("mesh").has("file"));
        }
        if (tables.members().size() > Material.MAX_MATERIALS) {
            throw tables.fault("there are more than the limit of " + Material.MAX_MATERIALS
                    + "; let one table claim all that are alike, as in label = [1, 2, 3]");
        }
    }

    /** Returns the labels that any table claims, each with the name of the last that does. */
    SortedMap<Integer, String> claims() {
        SortedMap<Integer, String> claims = new TreeMap<>();
        tables.members().forEach((name, table) -> labels(table).forEach(label -> claims.put(label, name)));
        return claims;
    }

    /** An image gives the cells that have some labels. */
    List<Material> read(int dimension, @Nullable Function<Set<Integer>, IntPredicate> image) {
        List<Material> materials = new ArrayList<>();
        for (Map.Entry<String, Setting> entry : tables.members().entrySet()) {
            Setting table = entry.getValue();
            Material material = properties(entry.getKey(), table, dimension);
            Setting where = table.find("where");
            if (where != null) {
                material = material.where(context.region(where, dimension));
            } else if (image != null) {
                material = material.inCells(image.apply(labels(table)));
            }
            materials.add(material);
        }
        return List.copyOf(materials);
    }

    private void requirePlace(Setting table, boolean hasFile) {
        Setting label = table.find("label");
        if (label != null && !hasImage) {
            throw label.fault(
                    "only an image has labels; give mesh.image and not mesh.cells (mesh.crop takes a part of an image), or place the material with where = \"...\"");
        }
        if (label == null && !hasFile && !table.has("where")) {
            throw table.fault("say where the material lies, with " + (hasImage ? "label = 0, or " : "")
                    + "where = \"x < 0.5\" (\"1\" is everywhere)");
        }
    }

    private static Set<Integer> labels(Setting table) {
        Setting given = table.find("label");
        Set<Integer> labels = new TreeSet<>();
        for (Setting label : given == null ? List.<Setting>of() : given.list()) {
            labels.add(
                    label.scalar() instanceof Boolean bit
                            ? (bit ? 1 : 0)
                            : label.whole(Integer.MIN_VALUE, Integer.MAX_VALUE));
        }
        if (given != null && labels.isEmpty()) {
            throw given.fault("the list is empty; give one label or more");
        }
        return labels;
    }

    private Material properties(String name, Setting table, int dimension) {
        Setting solid = table.find("solid");
        if (solid != null && solid.flag()) {
            table.exclusive("solid", "porosity", "tortuosity", "pore_diameter", "permeability");
            return Material.solid(name);
        }
        Setting given = table.find("porosity");
        Formula porosity = given == null ? Formula.constant(1) : still(given, dimension, Map.of());
        Setting paths = table.find("tortuosity");
        Material material = Material.porous(
                name, porosity, paths == null ? new Field[] {Formula.constant(1)} : byAxis(paths, dimension, porosity));
        Setting diameter = table.find("pore_diameter");
        if (diameter != null) {
            material = material.withPoreDiameter(positive(diameter, dimension, porosity));
        }
        Setting permeability = table.find("permeability");
        if (permeability != null && permeability.list().isEmpty()) {
            throw permeability.fault("the list is empty; give one permeability, or one for each axis");
        }
        return permeability == null
                ? material
                : material.withPermeability(permeability.list().stream()
                        .map(each -> positive(each, dimension, porosity))
                        .toArray(Field[]::new));
    }

    private Field[] byAxis(Setting list, int dimension, Formula porosity) {
        return list.list().stream()
                .map(each -> still(each, dimension, Map.of("porosity", porosity)))
                .toArray(Field[]::new);
    }

    /** The library checks these only if a flow uses them. */
    private Formula positive(Setting setting, int dimension, Formula porosity) {
        return setting.scalar() instanceof Number
                ? Formula.constant(setting.positive())
                : still(setting, dimension, Map.of("porosity", porosity));
    }

    private Formula still(Setting setting, int dimension, Map<String, Formula> given) {
        Formula formula = context.formula(setting, dimension, given);
        if (formula.variesInTime()) {
            throw setting.fault("a material cannot change in time; remove t from the formula");
        }
        return formula;
    }
}
