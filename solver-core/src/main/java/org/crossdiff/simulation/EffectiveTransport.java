package org.crossdiff.simulation;

/**
 * What a steady flow between two opposite faces tells of the sample between them, which is the mesh's bounding box.
 *
 * @param axis that across the faces, 0 for x
 * @param porosity the volume of all fluid, closed pores too, over that of the sample
 * @param relativeDiffusivity the flow over that through the sample's volume of free fluid. Each pair's diffusivity times
 *     it is the effective one
 */
public record EffectiveTransport(int axis, double porosity, double relativeDiffusivity) {
    /** Returns the porosity over the relative diffusivity, not squared; infinite if no path joins the faces. */
    public double tortuosity() {
        return porosity / relativeDiffusivity;
    }
}
