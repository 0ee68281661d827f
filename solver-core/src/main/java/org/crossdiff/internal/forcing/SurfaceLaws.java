package org.crossdiff.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.physics.Compositions;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.physics.StateLaw;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Law;
import org.crossdiff.model.Reaction;

/** Gives an {@link Opening} its boundary's reactions, and the fluxes that follow a law. */
final class SurfaceLaws {
    private static final double FLUX_SLACK = 1e-9;
    private static final int SAMPLES = 16;

    private SurfaceLaws() {}

    /** Returns their drives. */
    static List<LawDrive> attach(
            Opening opening, Boundary boundary, SpeciesOrder species, Places faces, Caveats caveats, Ranks ranks) {
        LawDrive.Sites sites = new LawDrive.Sites(faces, faces.count(), face -> face, face -> 1, ranks);
        List<LawDrive> drives = new ArrayList<>();
        for (int i = 0; i < species.count(); i++) {
            if (boundary.values().get(species.name(i)) instanceof Law law) {
                String setting = "boundary." + boundary.name() + ".flux." + species.name(i);
                int[] change = new int[species.count()];
                change[i] = -1;
                boundary.rest()
                        .ifPresent(rest ->
                                change[species.carried(SpeciesOrder.require(species.mixture(), rest, setting))] = 1);
                drives.add(new LawDrive(
                        new int[change.length],
                        change,
                        species.bind(StateLaw.Kind.FLUX, law, setting),
                        sites,
                        caveats.about(setting)));
            }
        }
        int fluxes = drives.size();
        for (Reaction reaction : boundary.reactions()) {
            String setting = "boundary." + boundary.name() + ".reaction." + (drives.size() - fluxes + 1) + ".rate";
            Law rate = reaction.rate() instanceof Law law ? law : StateFormula.ofField(reaction.rate());
            drives.add(new LawDrive(
                    species.order(reaction),
                    species.change(reaction),
                    species.bind(StateLaw.Kind.RATE, rate, setting),
                    sites,
                    caveats.about(setting)));
        }
        drives.forEach(drive -> opening.surface.add(drive.term));
        if (!species.unknowns().hasPressure() && boundary.rest().isEmpty() && !opening.faces.isEmpty()) {
            requireCancelling(opening, boundary, species);
        }
        return drives;
    }

    /** Only a pressure could take up a net flux that hangs on the state. */
    private static void requireCancelling(Opening opening, Boundary boundary, SpeciesOrder species) {
        for (double[] u : Compositions.of(species.count(), SAMPLES)) {
            for (int face : new int[] {0, opening.faces.size() / 2, opening.faces.size() - 1}) {
                double[] fluxes = opening.surface.stream()
                        .filter(MassAction::isFlux)
                        .mapToDouble(term -> term.speedOverRate(u, term.coefficientsAt(face)))
                        .toArray();
                if (Math.abs(Arrays.stream(fluxes).sum())
                                > FLUX_SLACK
                                        * Arrays.stream(fluxes).map(Math::abs).sum()
                        || (fluxes.length > 0
                                && boundary.values().values().stream()
                                        .anyMatch(field -> field instanceof Law && field.variesInTime()))) {
                    throw new InvalidInputException(
                            "boundary." + boundary.name(),
                            "the fluxes that depend on the fractions may not sum to zero, as at " + species.describe(u)
                                    + "; let one species take the \"rest\", or allow a net molar flow by Stefan flow or the dusty gas");
                }
            }
        }
    }
}
