//! What a game can see of the channels.
