# For `zizmor .github`, which audits the workflow. GitHub's own actions may go by their tags.
rules:
  unpinned-uses:
    config:
      policies:
        "actions/*": ref-pin
