// Package dsl turns the text of a .game file into a checked tree, or into diagnostics that say why it cannot.
package dsl
