package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Region;
import org.crossdiff.simulation.Simulation;
import org.jspecify.annotations.Nullable;

/** One {@code [[probe]]}: a region, or else a point. */
final class ProbeSection {
    private final String name;
    private final @Nullable Region region;
    private final double[] point;

    private ProbeSection(Setting table, Mesh mesh, Context context) {
        table.allow("name", "where", "at").exclusive("where", "at");
        name = table.require("name", "give the probe a name in quotes").name();
        Setting at = table.find("at");
        if (at == null) {
            region = context.region(
                    table.require("where", "give a region as where, or a point as at"), mesh.dimension());
            point = new double[0];
            return;
        }
        region = null;
        point = at.numbers();
        if (point.length != mesh.dimension()) {
            throw at.fault("the mesh has " + mesh.dimension() + " axes; give a coordinate for each");
        }
        if (mesh.cellAt(point) < 0) {
            throw at.fault(
                    "the probe \"" + name + "\" at " + Arrays.toString(point) + " is outside the mesh; move it inside");
        }
    }

    /** The mesh may be a window, which has the same box. */
    static List<ProbeSection> read(List<Setting> tables, Mesh mesh, Context context) {
        List<ProbeSection> probes = new ArrayList<>();
        for (Setting table : tables) {
            ProbeSection probe = new ProbeSection(table, mesh, context);
            for (ProbeSection earlier : probes) {
                if (earlier.name.equals(probe.name)) {
                    throw table.fault("another probe is named \"" + probe.name + "\" too; give each its own name");
                }
            }
            probes.add(probe);
        }
        return probes;
    }

    String name() {
        return name;
    }

    void applyTo(Simulation.Builder builder) {
        if (region == null) {
            builder.probeAt(name, point.clone());
        } else {
            builder.probe(name, region);
        }
    }
}
