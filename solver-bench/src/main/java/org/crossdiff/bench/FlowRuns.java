package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The rows of the part on flow. Each model follows the same case without it. */
final class FlowRuns {
    private FlowRuns() {}

    static TimingTable add(TimingTable table, Path cases, Path scratch) throws IOException {
        Path pool = cases.resolve("pool.toml");
        Path plug = cases.resolve("plug.toml");
        Path stillPlug = Files.writeString(
                scratch.resolve("still-plug.toml"),
                Files.readString(plug).replaceAll("(?m)^(flow|pressure|pore_diameter) = .*$", ""));
        return table.add("pool", pool)
                .add(
                        "pool, given velocity",
                        pool,
                        "flow.model=given",
                        "flow.velocity=['500*sin(pi*x)*cos(pi*y)', '-500*cos(pi*x)*sin(pi*y)']")
                .add("pool, Stefan flow", pool, "flow.model=stefan", "boundary.pool.flux.C=0")
                .add("plug", stillPlug)
                .add("plug, dusty gas", plug);
    }
}
