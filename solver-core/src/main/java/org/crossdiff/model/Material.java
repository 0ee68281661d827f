package org.crossdiff.model;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A porous medium or a solid, and the cells that it claims. Of two materials that claim a cell, the later wins; a cell
 * that none claims is free fluid. Immutable.
 */
public final class Material {
    /** The most materials that a simulation may hold. */
    public static final int MAX_MATERIALS = 250;

    private final String name;
    private final @Nullable Region region;
    private final @Nullable IntPredicate cells;
    private final Field porosity;

    /** Empty for a solid. */
    private final List<Field> tortuosity;

    private final Pores pores;

    /** What only a flow heeds. */
    private record Pores(@Nullable Field diameter, List<Field> permeability) {
        static final Pores UNKNOWN = new Pores(null, List.of());
    }

    private Material(
            String name,
            @Nullable Region region,
            @Nullable IntPredicate cells,
            Field porosity,
            List<Field> tortuosity,
            Pores pores) {
        this.name = name;
        this.region = region;
        this.cells = cells;
        this.porosity = porosity;
        this.tortuosity = tortuosity;
        this.pores = pores;
    }

    /**
     * Returns a medium in which diffusivities are multiplied by porosity/tortuosity. Both are taken at t = 0.
     *
     * @param porosity above 0, and at most 1
     * @param tortuosity positive, and not squared; one for all axes or, on a grid, one for each
     */
    public static Material porous(String name, Field porosity, Field... tortuosity) {
        if (tortuosity.length < 1 || tortuosity.length > 3) {
            throw new InvalidInputException(
                    "material." + name + ".tortuosity", "give one tortuosity, or one for each axis");
        }
        return new Material(name, null, null, porosity, List.of(tortuosity), Pores.UNKNOWN);
    }

    /** Returns a medium that is the same everywhere and along all axes. */
    public static Material porous(String name, double porosity, double tortuosity) {
        return porous(name, Field.constant(porosity), Field.constant(tortuosity));
    }

    /** Returns a material without fluid. Its faces are walls, unless a boundary is {@link Boundary#on} it. */
    public static Material solid(String name) {
        return new Material(name, null, null, Field.constant(0), List.of(), Pores.UNKNOWN);
    }

    /** Returns this material in the cells, or the elements of a Gmsh file, whose centres lie in a region. */
    public Material where(Region region) {
        return new Material(name, region, null, porosity, tortuosity, pores);
    }

    /**
     * Returns this material in the cells with these numbers, such as the voxels of one label in an image. The test is
     * called from several threads at once.
     */
    public Material inCells(IntPredicate cells) {
        return new Material(name, null, cells, porosity, tortuosity, pores);
    }

    /** Returns this medium with pores of a diameter, which the dusty gas needs and which sets the default permeability. */
    public Material withPoreDiameter(Field diameter) {
        return withPores("pore_diameter", new Pores(diameter, pores.permeability));
    }

    /**
     * Returns this medium with one permeability or, on a grid, one for each axis. The default is porosity/tortuosity, times
     * the square of any pore diameter over 32.
     */
    public Material withPermeability(Field... permeability) {
        return withPores("permeability", new Pores(pores.diameter, List.of(permeability)));
    }

    private Material withPores(String key, Pores changed) {
        if (isSolid()) {
            throw new InvalidInputException("material." + name + "." + key, "a solid has no pores; remove this");
        }
        return new Material(name, region, cells, porosity, tortuosity, changed);
    }

    /** Returns the name. Without a region or cells, it is that of a physical group in a Gmsh file. */
    public String name() {
        return name;
    }

    /** Returns whether it holds no fluid. */
    public boolean isSolid() {
        return tortuosity.isEmpty();
    }

    /** Returns the share of the volume that is fluid. */
    public Field porosity() {
        return porosity;
    }

    /** Returns one tortuosity, or one for each axis; none for a solid. */
    public List<Field> tortuosity() {
        return tortuosity;
    }

    /** Returns the region that it claims, if it was placed by {@link #where}. */
    public Optional<Region> region() {
        return Optional.ofNullable(region);
    }

    /** Returns the cells that it claims, if it was placed by {@link #inCells}. */
    public Optional<IntPredicate> cells() {
        return Optional.ofNullable(cells);
    }

    /** Returns the pore diameter, if one was given. */
    public Optional<Field> poreDiameter() {
        return Optional.ofNullable(pores.diameter);
    }

    /** Returns one permeability, or one for each axis; none for the default. */
    public List<Field> permeability() {
        return pores.permeability;
    }
}
