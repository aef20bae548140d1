//! Links over the network.
