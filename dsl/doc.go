// Package dsl turns the text of a .game file into a checked tree, or into diagnostics that say why it cannot.
//
// [Parse] decodes the text, scans it into tokens and splits those into statements. Each statement is measured
// against the limits, matched by a participle grammar and built into the tree, so one mistake hides no other.
// [Check] then resolves names and types against the built-ins that the caller supplies; the package evaluates
// nothing. [Format] lays out the tokens of a file that parses. The language is described in docs/language.md.
//
// All functions may run concurrently, except that Check writes to the File it is given.
package dsl
