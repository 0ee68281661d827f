package org.crossdiff.internal.scheme;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.model.InvalidInputException;

/**
 * A mixed boundary leaves room for the species whose fluxes it gives, and the flow is whatever holds them there. If it
 * supplies none of them, they must come from the cell beside it; and where that has none, no flow will do.
 */
public final class StagnantSpecies {
    private final Setup setup;
    private final Opening opening;
    private final String place;

    private StagnantSpecies(Setup setup, Opening opening, String place) {
        this.setup = setup;
        this.opening = opening;
        this.place = place;
    }

    /** Finds a face whose cell lacks them all. All ranks must ask. */
    public static Optional<StagnantSpecies> lackingIn(double[][] u, Setup setup) {
        for (Opening opening : setup.forcing().openings) {
            if (!opening.isOutflow() && opening.surface.isEmpty() && opening.rest() < 0) {
                Optional<String> place = setup.workers()
                        .ranks()
                        .first(IntStream.range(0, opening.faces.size())
                                .filter(face -> !opening.overruled.get(face) && isLacking(opening, face, u))
                                .mapToObj(face -> opening.faces
                                        .get(face)
                                        .contact()
                                        .point()
                                        .describe(setup.mesh().dimension()))
                                .findFirst());
                if (place.isPresent()) {
                    return Optional.of(new StagnantSpecies(setup, opening, place.get()));
                }
            }
        }
        return Optional.empty();
    }

    /** Refuses a case in which they are nowhere, and nothing brings them. */
    public void requireSource(Census census) {
        Forcing forcing = setup.forcing();
        if (!forcing.variesInTime()
                && species(opening)
                        .noneMatch(i -> census.peak[i] > 0
                                || forcing.mostFixed(i) > 0
                                || forcing.inflow(i) > 0
                                || forcing.allReactions().stream().anyMatch(reaction -> reaction.change()[i] > 0))) {
            throw new InvalidInputException(
                    setting(),
                    "the fixed fractions leave room for " + names()
                            + ", but there is none anywhere and nothing brings any; start with some, or fix the fractions of all species");
        }
    }

    public String describe() {
        return setting() + " leaves room for " + names() + ", but there is none beside it (" + place
                + "), and the shorter a step, the faster the flow that must fetch some; start with a little there";
    }

    private static boolean isLacking(Opening opening, int face, double[][] u) {
        return species(opening)
                .allMatch(i -> opening.fluxes[face][i] >= 0
                        && Aligned.get(u[i], opening.faces.get(face).position()) == 0);
    }

    private static IntStream species(Opening opening) {
        return IntStream.range(0, opening.roles.length).filter(i -> !opening.isFree(i));
    }

    private String names() {
        return species(opening).mapToObj(setup.species()::name).sorted().collect(Collectors.joining(" or "));
    }

    private String setting() {
        return "boundary." + setup.boundaryNames().get(opening.boundary);
    }
}
