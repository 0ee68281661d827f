package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;

/** Reads the tables under {@code [boundary]}. */
final class BoundaryReader {
    private BoundaryReader() {}

    /** A table that is among the {@code reacting} needs no condition. */
    static List<Boundary> read(
            Setting tables, List<String> species, Space space, Set<String> reacting, Context context) {
        Mesh mesh = space.mesh();
        List<Boundary> boundaries = new ArrayList<>();
        for (Map.Entry<String, Setting> entry : tables.members().entrySet()) {
            Setting table = entry.getValue()
                    .allow(
                            "fractions",
                            "flux",
                            "molar_flux",
                            "outflow",
                            "pressure",
                            "inflow_velocity",
                            "where",
                            "material",
                            "skip_closed_pores");
            String name = table.checkName(entry.getKey());
            Setting where = table.find("where");
            Setting solid = table.find("material");
            if (where == null && solid == null && !mesh.boundaryNames().contains(name)) {
                throw table.fault(
                        space.isSolid(name)
                                ? "to put it on that solid's surface, add material = " + TomlText.quote(name)
                                : absence(name, mesh));
            }
            Boundary boundary = condition(name, table, species, context, mesh.dimension(), reacting.contains(name));
            boundary = withLevel(boundary, table, context, mesh.dimension());
            Setting skips = table.find("skip_closed_pores");
            if (skips != null && skips.flag()) {
                boundary = boundary.skippingClosedPores();
            }
            if (solid != null) {
                boundary = boundary.on(space.materialNamed(solid));
            }
            boundaries.add(where == null ? boundary : confine(boundary, where, space.even(), context));
        }
        return List.copyOf(boundaries);
    }

    private static Boundary condition(
            String name, Setting table, List<String> species, Context context, int dimension, boolean reacts) {
        Setting outflow = table.find("outflow");
        if (outflow != null && outflow.flag()) {
            table.exclusive("outflow", "fractions", "flux", "molar_flux");
            return Boundary.outflow(name);
        }
        table.exclusive("flux", "molar_flux");
        Setting flux = table.find(table.has("molar_flux") ? "molar_flux" : "flux");
        if (flux == null && !table.has("fractions") && reacts) {
            return Boundary.flux(name, Map.of());
        }
        if (flux == null) {
            Setting values = table.require(
                    "fractions", "give fractions, flux or outflow = true, or remove the table for a wall");
            return Boundary.fractions(name, Fractions.read(values, species, context, dimension));
        }
        String rest = Fractions.rest(flux.allow(species));
        Map<String, Field> fluxes = new LinkedHashMap<>();
        for (String each : species) {
            Setting value = flux.find(each);
            if (value != null && !each.equals(rest)) {
                fluxes.put(each, context.law(value, dimension, table.has("molar_flux") ? flux : null));
            }
        }
        Setting some = table.find("fractions");
        Boundary boundary = some == null
                ? Boundary.flux(name, fluxes)
                : Boundary.mixed(name, someFractions(some.allow(species), flux, context, dimension), fluxes);
        return rest.isEmpty() ? boundary : boundary.withRest(rest);
    }

    private static Map<String, Field> someFractions(Setting table, Setting flux, Context context, int dimension) {
        Map<String, Field> fractions = new LinkedHashMap<>();
        table.members().forEach((name, value) -> {
            if (flux.has(name)) {
                throw flux.require(name, "")
                        .fault("this cannot be given together with " + value.key()
                                + "; give each species a fraction or a flux");
            }
            if (value.is("rest")) {
                throw value.fault("the species under " + flux.key() + " take the rest; give a number or a formula");
            }
            Formula formula = context.formula(value, dimension);
            Fractions.requireInRange(value, formula, 1, "a fraction from 0 to 1");
            fractions.put(name, formula);
        });
        return fractions;
    }

    private static Boundary withLevel(Boundary boundary, Setting table, Context context, int dimension) {
        table.exclusive("pressure", "inflow_velocity");
        Setting pressure = table.find("pressure");
        Setting velocity = table.find("inflow_velocity");
        if (pressure != null) {
            return boundary.withPressure(context.formula(pressure, dimension));
        }
        return velocity == null ? boundary : boundary.withInflowVelocity(context.formula(velocity, dimension));
    }

    private static Boundary confine(Boundary boundary, Setting where, Share share, Context context) {
        Boundary confined = boundary.where(context.region(where, share.mesh.dimension()));
        String strays = boundary.solid().isPresent() ? "" : BoundaryCover.strays(confined, share);
        if (!strays.isEmpty()) {
            context.notices()
                    .add(where + ": this picks " + strays + ". A `where` is tested on the whole boundary, whatever"
                            + " the table's name; narrow it, or rename the table");
        }
        return confined;
    }

    /** Returns a wall with a name, for a reaction that is put on a side or a solid which has no table. */
    static Boundary wall(Setting site, Space space, Collection<String> tables) {
        String name = site.name();
        Boundary wall = Boundary.flux(name, Map.of());
        if (space.mesh().boundaryNames().contains(name)) {
            return wall;
        }
        if (space.isSolid(name)) {
            return wall.on(name);
        }
        if (tables.isEmpty() || BoundaryCover.SIDES.contains(name)) {
            throw site.fault(absence(name, space.mesh()));
        }
        throw site.fault("there is no boundary or solid \"" + name + "\"; "
                + Spelling.suggest(
                        name,
                        Stream.concat(tables.stream(), space.mesh().boundaryNames().stream())
                                .distinct()
                                .toList()));
    }

    private static String absence(String name, Mesh mesh) {
        String reason = mesh instanceof UnstructuredMesh cells
                ? cells.geometry().boundary().unusable().get(name)
                : null;
        return reason == null
                ? "the mesh has no boundary \"" + name + "\"; " + remedy(name, mesh)
                : "the physical group \"" + name + "\" " + reason;
    }

    private static String remedy(String name, Mesh mesh) {
        int axis = Math.floorDiv(BoundaryCover.SIDES.indexOf(name), 2);
        if (mesh instanceof Grid && axis >= 0 && axis < mesh.dimension()) {
            return "its ends are joined, so take " + Axes.NAMES.get(axis) + " off mesh.periodic, or remove this table";
        }
        if (mesh.boundaryNames().isEmpty()) {
            return mesh instanceof Grid
                    ? "every axis is periodic, so remove this table"
                    : "add a Physical Curve in Gmsh (with -save_all, only format 4.1 keeps the names), or pick faces"
                            + " with where = \"...\"";
        }
        return Spelling.suggest(name, mesh.boundaryNames()) + "; or pick faces with where = \"...\"";
    }
}
