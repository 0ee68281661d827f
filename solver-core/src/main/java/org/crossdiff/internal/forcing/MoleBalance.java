package org.crossdiff.internal.forcing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;

/** Refuses what would change the moles in a part that Stefan flow cannot leave, as its concentration is constant; or for ever, in a dusty gas. */
public final class MoleBalance {
    private static final double ROUND_OFF = 1e-12;

    private final Mesh mesh;
    private final Layout layout;
    private final Parts parts;
    private final List<Boundary> boundaries;
    private final BitSet closed = new BitSet();
    private final boolean anyClosed;

    public MoleBalance(Mesh mesh, Domain domain, List<Boundary> boundaries) {
        this.mesh = mesh;
        layout = domain.layout();
        parts = domain.parts();
        this.boundaries = boundaries;
        for (int part = 0; part < parts.count(); part++) {
            closed.set(
                    part,
                    parts.boundaries(part)
                            .mapToObj(boundaries::get)
                            .map(Contact.Kind::of)
                            .noneMatch(kind -> kind == Contact.Kind.FIXED || kind == Contact.Kind.OUTFLOW));
        }
        anyClosed = layout.ranks.any(!closed.isEmpty());
    }

    void require(double[][] givenFlux, List<MassAction> reactions) {
        if (anyClosed) {
            requireFluxesToCancel(givenFlux);
            for (int r = 0; r < reactions.size(); r++) {
                if (reactions.get(r).netChange() != 0) {
                    requireNoRate(reactions.get(r), r);
                }
            }
        }
    }

    /** Refuses an inflow that would fill a closed part of a dusty gas without end. */
    public void requireSteadyPressure(Forcing forcing) {
        int[] filling = new int[parts.count()];
        Arrays.fill(filling, -1);
        Reduction byChunk = parts.reduction(1);
        for (int face = 0; face < forcing.givenFlux.length; face++) {
            int part = parts.partOfFluxFace(face);
            Contact contact = layout.fluxFaces.get(face).contact();
            if (part >= 0 && closed.get(part)) {
                Optional<Field> velocity = boundaries.get(contact.boundary()).inflowVelocity();
                double inward = velocity.map(field -> contact.point().value(field, 0))
                        .orElse(-beyondRounding(forcing.givenFlux[face]));
                filling[part] = inward > 0 ? face : filling[part];
                byChunk.add(
                        0,
                        parts.behindFluxFace(face),
                        inward < 0 || (contact.isOpening() && velocity.isEmpty()) ? 1 : 0);
            }
        }
        double[] drains = parts.totals(byChunk)[0];
        for (int part = 0; part < filling.length; part++) {
            if (filling[part] >= 0
                    && drains[part] == 0
                    && forcing.reactions.stream().allMatch(reaction -> reaction.netChange() >= 0)) {
                Contact contact = layout.fluxFaces.get(filling[part]).contact();
                throw new InvalidInputException(
                        "boundary." + boundaries.get(contact.boundary()).name(),
                        "it fills the closed part at " + contact.point().describe(mesh.dimension())
                                + " without end, so there is no steady state; "
                                + (parts.total() > 1 ? "give it skip_closed_pores = true, " : "")
                                + "add an outflow, or give time.end as a number");
            }
        }
    }

    private static boolean changesMoles(Reaction reaction) {
        return moles(reaction.products()) != moles(reaction.reactants());
    }

    public static int moles(Map<String, Integer> side) {
        return side.values().stream().mapToInt(Integer::intValue).sum();
    }

    private static double beyondRounding(double[] fluxes) {
        double sum = Arrays.stream(fluxes).sum();
        return Math.abs(sum) > ROUND_OFF * Arrays.stream(fluxes).map(Math::abs).sum() ? sum : 0;
    }

    private void requireFluxesToCancel(double[][] givenFlux) {
        Reduction byChunk = parts.reduction(2);
        int[] inside = IntStream.range(0, givenFlux.length)
                .filter(face -> parts.partOfFluxFace(face) >= 0 && closed.get(parts.partOfFluxFace(face)))
                .toArray();
        layout.ranks.doTogether(() -> Arrays.stream(inside).forEach(this::requireKnownFlux));
        for (int face : inside) {
            for (double flux : givenFlux[face]) {
                double amount = layout.fluxFaces.get(face).area() * flux;
                byChunk.add(0, parts.behindFluxFace(face), amount);
                byChunk.add(1, parts.behindFluxFace(face), Math.abs(amount));
            }
        }
        double[][] sums = parts.totals(byChunk);
        double[] net = sums[0];
        double[] gross = sums[1];
        for (int face : inside) {
            int part = parts.partOfFluxFace(face);
            if (Math.abs(net[part]) > ROUND_OFF * gross[part]
                    && Arrays.stream(givenFlux[face]).sum() * net[part] > 0) {
                throw refusal(face, "the fluxes give a net outflow of " + (float) (net[part] * layout.unitVolume));
            }
        }
    }

    private void requireKnownFlux(int face) {
        Contact contact = layout.fluxFaces.get(face).contact();
        Boundary boundary = boundaries.get(contact.boundary());
        if (contact.leaks()) {
            throw refusal(
                    face,
                    boundary.isMixed()
                            ? "its fixed fractions drive a net flow"
                            : boundary.hasFluxLaws()
                                    ? "what its laws let through is not known beforehand"
                                    : "it drives a net flow");
        }
        if (boundary.reactions().stream().anyMatch(MoleBalance::changesMoles)) {
            throw refusal(face, "its reaction changes the number of moles");
        }
    }

    private void requireNoRate(MassAction reaction, int index) {
        for (Parts.Chunk chunk : parts.chunks) {
            for (int at = chunk.first(); closed.get(chunk.part()) && at < chunk.end(); at++) {
                if (Aligned.get(reaction.rate(), parts.positions[at]) > 0) {
                    throw new InvalidInputException(
                            "reaction." + (index + 1) + ".equation",
                            "the reaction changes the number of moles" + why(layout.cellAt(parts.positions[at]), ""));
                }
            }
        }
    }

    private InvalidInputException refusal(int face, String fault) {
        Contact contact = layout.fluxFaces.get(face).contact();
        Boundary boundary = boundaries.get(contact.boundary());
        return new InvalidInputException(
                "boundary." + boundary.name(),
                fault + why(contact.cell(), parts.total() > 1 ? "give it skip_closed_pores = true, " : ""));
    }

    private String why(int cell, String remedy) {
        return ", but the "
                + (parts.total() > 1 ? "part at " + Point.centre(mesh, cell).describe(mesh.dimension()) : "domain")
                + " is closed, and Stefan flow keeps its concentration; " + remedy
                + "add an outflow or a boundary that fixes all fractions, or let the pressure change with flow.model = \"dusty-gas\"";
    }
}
