/** Expressions and their derivatives: those that users write, and those of the physics. */
@NullMarked
package org.crossdiff.internal.formula;

import org.jspecify.annotations.NullMarked;
