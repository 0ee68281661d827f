/** Formulas as users write them: parsing, evaluation, and the interval bounds that averaging over cells uses. */
@NullMarked
package org.crossdiff.internal.text;

import org.jspecify.annotations.NullMarked;
