package org.fenchel.kernel.contract;

/**
 * The suite that every back end runs: implement {@link Subject#open}, and it is inherited whole.
 */
public interface KernelContract
    extends VectorContract,
        ProxContract,
        MapContract,
        RowContract,
        FourierContract,
        FilterContract,
        MatrixContract,
        GramContract,
        TvContract {}
