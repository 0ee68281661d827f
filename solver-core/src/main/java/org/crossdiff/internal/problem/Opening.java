package org.crossdiff.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MassAction;

/** One boundary whose flows depend on the state, beyond any that it gives. The forcing fills its arrays for each step. */
public final class Opening {
    /** What is known of a species on the boundary's faces. */
    public enum Role {
        VALUE,
        FLUX,
        /** It makes up a total that is known. */
        REST
    }

    public final int boundary;
    /** Its faces, and their numbers among the layout's flux faces. */
    public final List<Layout.FluxFace> faces;

    public final int[] numbers;
    /** By species; none at an outflow. An inflow has all its fractions, and the last species is its rest. */
    public final Role[] roles;

    public final boolean isInflow;
    /** As {@code [species][face]}; those of species that have a flux mean nothing. */
    public final double[][] fractions;
    /** Outward, per area, as {@code [face][species]}. They are part of the cells' supply. */
    public final double[][] fluxes;
    /** By face: at an outflow the pressure, and with a rest the outward velocity. */
    public final double[] level;
    /** The faces through whose cell's centre another boundary passes, which rules there. They keep only what is given. */
    public final BitSet overruled = new BitSet();

    /** Such faces of an opening that fixes no fraction. Their points lie a cell's depth away instead, which bounds their flows. */
    public final BitSet blunted = new BitSet();

    /** The reactions on it, and its fluxes that follow a law. Their rows are by face. */
    public final List<MassAction> surface = new ArrayList<>();

    /** Takes the given fluxes of all the layout's flux faces. */
    public Opening(Layout layout, int boundary, Role[] roles, boolean isInflow, double[][] givenFlux) {
        this.boundary = boundary;
        numbers = layout.fluxFacesOf(boundary);
        faces = Arrays.stream(numbers).mapToObj(layout.fluxFaces::get).toList();
        this.roles = roles;
        this.isInflow = isInflow;
        fluxes = Arrays.stream(numbers).mapToObj(face -> givenFlux[face]).toArray(double[][]::new);
        fractions = new double[roles.length][faces.size()];
        level = new double[faces.size()];
    }

    public boolean isOutflow() {
        return roles.length == 0;
    }

    /** Returns whether a species' flow through it follows from the state. */
    public boolean isFree(int species) {
        return isOutflow()
                || roles[species] != Role.FLUX
                || surface.stream().anyMatch(term -> term.isFlux() && term.change()[species] != 0);
    }

    /** Returns whether what a species' cell loses to it does, which reactions add to. */
    public boolean responds(int species) {
        return isFree(species) || surface.stream().anyMatch(term -> term.change()[species] != 0);
    }

    /** Returns whether it has a flux for every species. */
    public boolean hasOnlyFluxes() {
        return !isOutflow() && Arrays.stream(roles).allMatch(role -> role == Role.FLUX);
    }

    /** Returns whether nothing passes it but its given fluxes. */
    public boolean isSealed() {
        return hasOnlyFluxes() && surface.stream().noneMatch(MassAction::isFlux);
    }

    public List<MassAction> reactions() {
        return surface.stream().filter(term -> !term.isFlux()).toList();
    }

    /** Returns that from a face's cell to its point, in the mesh's units. */
    public double transmissibility(int face, Layout layout) {
        return blunted.get(face)
                ? layout.reachOf(faces.get(face)) * layout.unitVolume
                : faces.get(face).contact().transmissibility();
    }

    public boolean hasValue(int species) {
        return isInflow || roles[species] == Role.VALUE;
    }

    /** Returns the species that makes up the total, or -1. */
    public int rest() {
        return Arrays.asList(roles).indexOf(Role.REST);
    }

    /** Returns the amount per time of a species that leaves by an {@link #overruled} face, beyond its given flux. */
    public double plainFlow(int face, int species) {
        if (isInflow) {
            return faces.get(face).area() * level[face] * fractions[species][face];
        }
        return species == rest()
                ? faces.get(face).area()
                        * (level[face] - Arrays.stream(fluxes[face]).sum())
                : 0;
    }
}
