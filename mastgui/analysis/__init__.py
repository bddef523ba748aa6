"""Two trees and `Options` to a `Comparison`."""
