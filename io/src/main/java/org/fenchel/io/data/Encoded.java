package org.fenchel.io.data;

/**
 * A model with the encoding of the data that it was trained on, as a model file holds them.
 *
 * @param <M> the type of the model
 */
public record Encoded<M>(M model, Encoding encoding) {}
