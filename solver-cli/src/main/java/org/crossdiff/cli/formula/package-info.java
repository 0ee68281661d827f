/** The formulas of case files: parsing, evaluation, and the interval bounds that averaging over cells uses. */
@NullMarked
package org.crossdiff.cli.formula;

import org.jspecify.annotations.NullMarked;
