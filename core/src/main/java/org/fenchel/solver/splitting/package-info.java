/**
 * Methods that take each term apart from the others, by its prox or its gradient. Unless steps are
 * given, they adapt the balance of primal and dual steps to the problem's units.
 */
@NullMarked
package org.fenchel.solver.splitting;

import org.jspecify.annotations.NullMarked;
