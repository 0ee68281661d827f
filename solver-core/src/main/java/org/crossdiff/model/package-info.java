/** What is solved: mixtures, boundary conditions and reactions, all immutable values. */
@NullMarked
package org.crossdiff.model;

import org.jspecify.annotations.NullMarked;
