/** Primecube's whole public API. Every other package is internal, and may change in any release. */
@NullMarked
package org.primecube;

import org.jspecify.annotations.NullMarked;
