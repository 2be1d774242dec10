/**
 * Text that people type or save: its encodings, its tables, and its ways of spelling numbers and sky positions. Every
 * such file is read through this package, which also quotes text for our own CSV, JSON and messages. Uses only the domain.
 */
package searchlight.text;
