"""The icon, the example trees and the desktop entry."""
