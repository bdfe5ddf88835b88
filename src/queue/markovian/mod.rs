//! Queues whose number in the system is a birth–death process.
