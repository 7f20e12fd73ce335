# Completion for bash and zsh. The command prints it, so that it also knows the drivers that you add.
eval "$(modsys completion)"
