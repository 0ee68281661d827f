package org.crossdiff.internal.rescue;

import java.util.List;
import org.crossdiff.internal.physics.MassAction;

/**
 * The data of one implicit step on a {@link Network}: volume (u - previous)/dt + outflow = supply + volume * reactions.
 * Arrays are {@code [row of the state][node]}.
 *
 * @param previous not negative, summing to 1 in each cell
 * @param fixed the fractions on the fixed nodes, counted from 0; exact zeros are allowed
 * @param supply amount per time that given fluxes bring to each cell, by species; no rows if there is none
 */
public record ImplicitStep(
        double dt, double[][] previous, double[][] fixed, double[][] supply, List<MassAction> reactions) {}
