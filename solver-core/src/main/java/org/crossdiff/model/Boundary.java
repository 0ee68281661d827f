package org.crossdiff.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A condition on a named part of the boundary. Faces that no condition claims are walls. Immutable. */
public final class Boundary {
    private final String name;
    private final Kind kind;
    private final Map<String, Field> fractions;
    private final Map<String, Field> fluxes;
    private final Options options;

    private enum Kind {
        FRACTIONS,
        FLUX,
        MIXED,
        OUTFLOW
    }

    /** They are changed only in a copy, before a new condition takes it. */
    private static final class Options {
        @Nullable
        Region region;

        @Nullable
        String solid;

        @Nullable
        String rest;

        @Nullable
        Field pressure;

        @Nullable
        Field inflowVelocity;

        boolean skipsClosedPores;
        List<Reaction> reactions = List.of();
    }

    private Boundary(String name, Kind kind, Map<String, Field> fractions, Map<String, Field> fluxes, Options options) {
        this.name = name;
        this.kind = kind;
        this.fractions = Map.copyOf(fractions);
        this.fluxes = Map.copyOf(fluxes);
        this.options = options;
    }

    /** Fixes the fractions, by species name. One species may be left out: it takes 1 minus the others. */
    public static Boundary fractions(String name, Map<String, Field> fractions) {
        return new Boundary(name, Kind.FRACTIONS, fractions, Map.of(), new Options());
    }

    /**
     * Gives outward fluxes per area, convection included. One that is a {@link Law} sees the fractions on the face. A species that is left out has no flux. Without a {@link Flow}
     * they must sum to zero, and with a given one to its normal velocity.
     */
    public static Boundary flux(String name, Map<String, Field> fluxes) {
        return new Boundary(name, Kind.FLUX, Map.of(), fluxes, new Options());
    }

    /**
     * Fixes the fractions of some species and gives the outward fluxes of the others, as on a liquid that evaporates into a
     * stagnant gas. Each species is in exactly one of the two, unless it takes {@linkplain #withRest the rest}. The net flow
     * follows, so without a rest this needs Stefan flow or the dusty gas.
     */
    public static Boundary mixed(String name, Map<String, Field> fractions, Map<String, Field> fluxes) {
        return new Boundary(name, Kind.MIXED, fractions, fluxes, new Options());
    }

    /** Lets a {@link Flow} leave with the fractions that it has; nothing diffuses across. */
    public static Boundary outflow(String name) {
        return new Boundary(name, Kind.OUTFLOW, Map.of(), Map.of(), new Options());
    }

    /** Returns this condition on the boundary faces whose midpoints lie in a region; its name is then free. */
    public Boundary where(Region region) {
        return with(changed -> changed.region = region);
    }

    /**
     * Returns this condition on the faces between fluid and a solid {@link Material}; its name is then free. A region
     * picks among these faces, and otherwise among the mesh's outer ones.
     */
    public Boundary on(String solid) {
        return with(changed -> changed.solid = solid);
    }

    /**
     * Returns these fluxes or this inflow without their faces in pores that no other condition keeps open, which they would only empty or
     * fill. On fixed fractions under a given flow, it stops the velocity into pores that have no outflow.
     */
    public Boundary skippingClosedPores() {
        return with(changed -> changed.skipsClosedPores = true);
    }

    /** Returns these fluxes with one more species, whose flux brings their sum to zero, or to a given flow's normal velocity. */
    public Boundary withRest(String species) {
        require(givesFluxes(), "flux", "there are no fluxes here to take the rest of; give some");
        require(
                !fluxes.containsKey(species) && !fractions.containsKey(species),
                "flux",
                species + " takes the rest; give it no value of its own");
        return with(changed -> changed.rest = species);
    }

    /** Returns these fractions or this outflow at a pressure. The default is 0, and in the dusty gas that of its {@link Flow}. */
    public Boundary withPressure(Field pressure) {
        require(
                !givesFluxes(),
                "pressure",
                "where a flux is given, the pressure follows from it; remove this, or fix all fractions");
        require(
                options.inflowVelocity == null,
                "pressure",
                "the inflow velocity sets the pressure; give one of the two");
        return with(changed -> changed.pressure = pressure);
    }

    /** Returns these fractions with the inward molar-average velocity, per total area, in place of a pressure. */
    public Boundary withInflowVelocity(Field velocity) {
        require(
                kind == Kind.FRACTIONS,
                "inflow_velocity",
                "an inflow needs the fractions of all species; give them, or remove this");
        require(options.pressure == null, "inflow_velocity", "the pressure sets the velocity; give one of the two");
        return with(changed -> changed.inflowVelocity = velocity);
    }

    /** Returns these fluxes with a reaction beside them. It proceeds per area, at the fractions on the face. */
    public Boundary withReaction(Reaction reaction) {
        require(
                givesFluxes(),
                "reaction",
                (kind == Kind.OUTFLOW
                                ? "an outflow has no surface"
                                : "the fractions are fixed there, so no reaction could change them")
                        + "; put the reaction on a wall, or on a boundary with fluxes");
        return with(changed -> changed.reactions =
                Stream.concat(changed.reactions.stream(), Stream.of(reaction)).toList());
    }

    /** Returns the reactions on it. */
    public List<Reaction> reactions() {
        return options.reactions;
    }

    /** Returns whether any of its fluxes is a {@link Law}. */
    public boolean hasFluxLaws() {
        return fluxes.values().stream().anyMatch(Law.class::isInstance);
    }

    /** Returns whether it is {@link #skippingClosedPores}. */
    public boolean skipsClosedPores() {
        return options.skipsClosedPores;
    }

    /** Returns the name, which is one of the mesh's boundary names unless there is a region or a solid. */
    public String name() {
        return name;
    }

    /** Returns whether it fixes all fractions, so that the {@link #values} are fractions rather than fluxes. */
    public boolean fixesFractions() {
        return kind == Kind.FRACTIONS;
    }

    /** Returns whether it is {@link #mixed}. */
    public boolean isMixed() {
        return kind == Kind.MIXED;
    }

    /** Returns whether it is an {@link #outflow}. */
    public boolean isOutflow() {
        return kind == Kind.OUTFLOW;
    }

    /** Returns the fractions or fluxes, by species name; of a mixed condition, the fluxes. */
    public Map<String, Field> values() {
        return fixesFractions() ? fractions : fluxes;
    }

    /** Returns the fractions that it fixes, be they all or some. */
    public Map<String, Field> fixedFractions() {
        return fractions;
    }

    /** Returns the species that takes {@linkplain #withRest the rest} of the flux. */
    public Optional<String> rest() {
        return Optional.ofNullable(options.rest);
    }

    /** Returns the pressure, if it is not the default. */
    public Optional<Field> pressure() {
        return Optional.ofNullable(options.pressure);
    }

    /** Returns the inward velocity, if it has one in place of a pressure. */
    public Optional<Field> inflowVelocity() {
        return Optional.ofNullable(options.inflowVelocity);
    }

    /** Returns the region that picks the faces, if the name does not. */
    public Optional<Region> region() {
        return Optional.ofNullable(options.region);
    }

    /** Returns the material on whose surface the faces lie, if they are not the mesh's own. */
    public Optional<String> solid() {
        return Optional.ofNullable(options.solid);
    }

    private boolean givesFluxes() {
        return kind == Kind.FLUX || kind == Kind.MIXED;
    }

    private void require(boolean holds, String key, String otherwise) {
        if (!holds) {
            throw new InvalidInputException("boundary." + name + "." + key, otherwise);
        }
    }

    private Boundary with(Consumer<Options> change) {
        Options copy = new Options();
        copy.region = options.region;
        copy.solid = options.solid;
        copy.rest = options.rest;
        copy.reactions = options.reactions;
        copy.pressure = options.pressure;
        copy.inflowVelocity = options.inflowVelocity;
        copy.skipsClosedPores = options.skipsClosedPores;
        change.accept(copy);
        return new Boundary(name, kind, fractions, fluxes, copy);
    }
}
