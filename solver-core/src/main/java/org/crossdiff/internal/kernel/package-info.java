/** The inner loops, each as a vector and a scalar twin, and the logarithmic mean and flux built from them. */
@NullMarked
package org.crossdiff.internal.kernel;

import org.jspecify.annotations.NullMarked;
