"""What the models share: samples, measures of losses, quantile regression, caching and tables."""
