package org.fenchel.kernel.internal.gram;

/**
 * A point, on the host, of an SVM's dual: to maximise {@code tᵀβ − ½βᵀKβ} within bounds, with the
 * sum of {@code β} fixed in each group. The arrays may be longer than their contents.
 *
 * @param size the number of variables
 * @param slots the number of scores. Variable {@code i} has score {@code i mod slots}, and the
 *     point of that slot. There are one or two variables to a slot
 * @param positives how many variables come first, with a lower bound of 0. The rest have an upper
 *     bound of 0
 * @param groups 1, or 2 if the positives are a group of their own
 * @param scores {@code Kβ}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DualArrays(
    int size,
    int slots,
    int positives,
    int groups,
    int[] points,
    double[] target,
    double[] lower,
    double[] upper,
    double[] beta,
    double[] scores) {}
