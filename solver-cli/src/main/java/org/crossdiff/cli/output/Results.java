package org.crossdiff.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.mesh.Grid;
import org.crossdiff.simulation.EffectiveTransport;
import org.crossdiff.simulation.Simulation;

/** The figures in summary.json that answer a user's question: the flows, and a medium's effective transport. */
final class Results {
    private static final int BYTES_OF_NUMBER = 25;

    private final Case input;
    private final Simulation simulation;
    private final List<String> species;
    private Optional<EffectiveTransport> transport = Optional.empty();
    private OptionalDouble peclet = OptionalDouble.empty();

    Results(Case input, Simulation simulation) {
        this.input = input;
        this.simulation = simulation;
        species = input.mixture().species();
    }

    /** Takes the figures of the present state that all ranks must work out together. */
    void measure() {
        peclet = input.flow().isPresent() && simulation.state().step() > 0
                ? OptionalDouble.of(simulation.state().largestPeclet())
                : OptionalDouble.empty();
        // A plain grid has nothing to tell.
        if (transport.isEmpty()
                && !(input.mesh() instanceof Grid && input.space().materials().isEmpty())) {
            transport = simulation.effectiveTransport();
        }
    }

    /** Returns the most by which the flows outgrow those at the start. */
    int mostBytes() {
        return 2 * BYTES_OF_NUMBER + 2 * BYTES_OF_NUMBER * input.boundaryNames().size() * species.size();
    }

    void format(JsonGenerator json) throws IOException {
        formatFlows(json, "flows", 1);
        OptionalDouble concentration = input.mixture().concentration();
        if (concentration.isPresent()) {
            formatFlows(json, "molar_flows", concentration.getAsDouble());
        }
        if (peclet.isPresent()) {
            json.writeNumberField("largest_cell_peclet", peclet.getAsDouble());
        }
        if (transport.isPresent()) {
            formatTransport(json, transport.get());
        }
    }

    Optional<String> describeTransport() {
        return transport.map(found -> found.relativeDiffusivity() == 0
                ? "No fluid joins the two faces, so the effective diffusivity along " + Axes.NAMES.get(found.axis())
                        + " is 0"
                : String.format(
                        Locale.ROOT,
                        "Along %s: porosity %.6g, relative diffusivity %.6g, tortuosity %.6g",
                        Axes.NAMES.get(found.axis()),
                        found.porosity(),
                        found.relativeDiffusivity(),
                        found.tortuosity()));
    }

    private void formatFlows(JsonGenerator json, String key, double factor) throws IOException {
        List<String> boundaries = input.boundaryNames();
        json.writeObjectFieldStart(key);
        for (int boundary = 0; boundary < boundaries.size(); boundary++) {
            json.writeObjectFieldStart(boundaries.get(boundary));
            for (int i = 0; i < species.size(); i++) {
                json.writeNumberField(
                        species.get(i), factor * simulation.state().flow(boundary, i));
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private void formatTransport(JsonGenerator json, EffectiveTransport found) throws IOException {
        json.writeObjectFieldStart("effective_transport");
        json.writeStringField("axis", Axes.NAMES.get(found.axis()));
        json.writeNumberField("porosity", found.porosity());
        json.writeNumberField("relative_diffusivity", found.relativeDiffusivity());
        if (found.relativeDiffusivity() > 0) {
            json.writeNumberField("tortuosity", found.tortuosity());
        } else {
            json.writeNullField("tortuosity");
        }
        json.writeObjectFieldStart("effective_diffusivity");
        for (int i = 0; i + 1 < species.size(); i++) {
            json.writeObjectFieldStart(species.get(i));
            for (int j = i + 1; j < species.size(); j++) {
                json.writeNumberField(
                        species.get(j),
                        found.relativeDiffusivity() / input.mixture().friction(i, j));
            }
            json.writeEndObject();
        }
        json.writeEndObject();
        json.writeEndObject();
    }
}
