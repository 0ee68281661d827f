package org.crossdiff.model;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A condition on a named part of the boundary. Faces that no condition claims are walls. */
public final class Boundary {
    private final String name;
    private final boolean fixesFractions;
    private final Map<String, Field> values;
    private final @Nullable Region region;
    private final @Nullable String solid;
    private final boolean skipsClosedPores;

    private Boundary(
            String name,
            boolean fixesFractions,
            Map<String, Field> values,
            @Nullable Region region,
            @Nullable String solid,
            boolean skipsClosedPores) {
        this.skipsClosedPores = skipsClosedPores;
        this.solid = solid;
        this.name = name;
        this.fixesFractions = fixesFractions;
        this.values = Map.copyOf(values);
        this.region = region;
    }

    /** Fixes the fractions, by species name. One species may be left out: it takes 1 minus the others. */
    public static Boundary fractions(String name, Map<String, Field> fractions) {
        return new Boundary(name, true, fractions, null, null, false);
    }

    /** Gives outward fluxes per area, which must sum to zero. A species that is left out has no flux. */
    public static Boundary flux(String name, Map<String, Field> fluxes) {
        return new Boundary(name, false, fluxes, null, null, false);
    }

    /** Returns this condition on the boundary faces whose midpoints lie in a region; its name is then free. */
    public Boundary where(Region region) {
        return new Boundary(name, fixesFractions, values, region, solid, skipsClosedPores);
    }

    /**
     * Returns this condition on the faces between fluid and a solid {@link Material}; its name is then free. A region
     * picks among these faces, and otherwise among the mesh's outer ones.
     */
    public Boundary on(String solid) {
        return new Boundary(name, fixesFractions, values, region, solid, skipsClosedPores);
    }

    /** Returns these fluxes without their faces in pores that no fixed fractions reach, which they would only empty. */
    public Boundary skippingClosedPores() {
        if (fixesFractions) {
            throw new InvalidInputException(
                    "boundary." + name + ".skip_closed_pores",
                    "fixed fractions leave no pore closed; only a flux can skip them");
        }
        return new Boundary(name, false, values, region, solid, true);
    }

    /** Returns whether it is {@link #skippingClosedPores}. */
    public boolean skipsClosedPores() {
        return skipsClosedPores;
    }

    /** Returns the name, which is one of the mesh's boundary names unless there is a region or a solid. */
    public String name() {
        return name;
    }

    /** Returns whether the values are fractions rather than fluxes. */
    public boolean fixesFractions() {
        return fixesFractions;
    }

    /** Returns the fractions or fluxes, by species name. */
    public Map<String, Field> values() {
        return values;
    }

    /** Returns the region that picks the faces, if the name does not. */
    public Optional<Region> region() {
        return Optional.ofNullable(region);
    }

    /** Returns the material on whose surface the faces lie, if they are not the mesh's own. */
    public Optional<String> solid() {
        return Optional.ofNullable(solid);
    }
}
