package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.Optional;
import org.crossdiff.internal.forcing.MoleBalance;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;
import org.jspecify.annotations.Nullable;

/** Refuses boundaries, reactions and starts that a simulation's flow, or its lack of one, cannot serve. */
final class FlowRules {
    private static final String NEEDS_PRESSURE = "set model = \"stefan\" or \"dusty-gas\" in a [flow] table";

    private final Settings settings;
    private final Flow.@Nullable Model model;
    private final boolean hasPressure;

    private FlowRules(Settings settings) {
        this.settings = settings;
        model = settings.flow == null ? null : settings.flow.model();
        hasPressure = model != null && model != Flow.Model.GIVEN;
    }

    static void require(Settings settings) {
        FlowRules rules = new FlowRules(settings);
        settings.boundaries.forEach(rules::requireBoundary);
        for (int index = 0; index < settings.reactions.size(); index++) {
            rules.requireReaction(settings.reactions.get(index), "reaction." + (index + 1));
        }

        if (settings.mixture.activity().isPresent() && rules.model == Flow.Model.DUSTY_GAS) {
            throw new InvalidInputException(
                    "activity",
                    "the dusty gas is an ideal mixture; remove this table, or take flow.model = \"stefan\"");
        }
        if (settings.initial.hasPressure() && rules.model != Flow.Model.DUSTY_GAS) {
            throw new InvalidInputException(
                    "flow.initial_pressure", "only the dusty gas stores a pressure; remove this");
        }
        if (settings.flow != null) {

            rules.requireVelocity(settings.flow);
        }
    }

    private void requireBoundary(Boundary boundary) {
        String setting = "boundary." + boundary.name();
        for (int index = 0; index < boundary.reactions().size(); index++) {
            requireReaction(boundary.reactions().get(index), setting + ".reaction." + (index + 1));
        }

        if (boundary.isOutflow() && model == null) {
            throw new InvalidInputException(
                    setting + ".outflow", "nothing flows; add a [flow] table, or remove this one for a wall");
        }
        if (!hasPressure
                && (boundary.pressure().isPresent() || boundary.inflowVelocity().isPresent())) {
            throw new InvalidInputException(
                    setting + (boundary.pressure().isPresent() ? ".pressure" : ".inflow_velocity"),
                    (model == null ? "nothing flows; " : "the velocity is given everywhere; remove this, or ")
                            + NEEDS_PRESSURE);
        }
        if (boundary.skipsClosedPores()
                && (boundary.isOutflow()
                        || (boundary.fixesFractions()
                                && boundary.inflowVelocity().isEmpty()
                                && model != Flow.Model.GIVEN))) {
            throw new InvalidInputException(
                    setting + ".skip_closed_pores",
                    (boundary.isOutflow() ? "an outflow leaves" : "fixed fractions leave")
                            + " no pore closed; only a flux or an inflow can skip them");
        }
        if (boundary.isMixed()) {

            requireEachOnce(boundary, setting);
            if (!hasPressure && boundary.rest().isEmpty()) {
                throw new InvalidInputException(
                        setting,
                        "fixed fractions beside fluxes drive a net flow of their own; " + NEEDS_PRESSURE
                                + ", or let one species' flux be \"rest\"");
            }
        }
    }

    private void requireEachOnce(Boundary boundary, String setting) {
        for (String name : settings.mixture.species()) {
            boolean hasFraction = boundary.fixedFractions().containsKey(name);
            if (hasFraction
                    == (boundary.values().containsKey(name) || boundary.rest().equals(Optional.of(name)))) {
                throw new InvalidInputException(
                        setting,
                        name + (hasFraction ? " has both a fraction and a flux" : " has neither a fraction nor a flux")
                                + "; give each species one of the two");
            }
        }
        if (boundary.fixedFractions().isEmpty()
                || boundary.fixedFractions().size()
                        >= settings.mixture.species().size()) {
            throw new InvalidInputException(
                    setting,
                    "no species has a "
                            + (boundary.fixedFractions().isEmpty()
                                    ? "fraction; give only the fluxes"
                                    : "flux; give only the fractions"));
        }
    }

    private void requireReaction(Reaction reaction, String setting) {
        int consumed = MoleBalance.moles(reaction.reactants());
        int made = MoleBalance.moles(reaction.products());

        if (consumed != made && !hasPressure) {
            throw new InvalidInputException(
                    setting + ".equation",
                    "the reaction turns " + consumed + " moles into " + made + ", but "
                            + (model == null ? "there is no net molar flow to" : "a given velocity cannot")
                            + " carry the difference; " + NEEDS_PRESSURE + ", or write both sides with as many moles");
        }
    }

    private void requireVelocity(Flow flow) {
        double[][] byCell = flow.cellVelocity();
        int dimension = settings.mesh.dimension();
        if (model == Flow.Model.GIVEN && flow.velocity().size() + byCell.length != dimension) {
            throw new InvalidInputException(
                    "flow.velocity",
                    "the mesh has " + dimension + (dimension == 1 ? " axis" : " axes")
                            + "; give one component for each");
        }
        if (Arrays.stream(byCell).anyMatch(values -> values.length != settings.mesh.totalCells())) {
            throw new InvalidInputException(
                    "flow.velocity",
                    "the mesh has " + settings.mesh.totalCells() + " cells; give one value a cell on each axis");
        }
    }
}
