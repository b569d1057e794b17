// For the page and the commands, which load no schemas.
export * from '@bgpls/graph/scenario';
