# SPDX-License-Identifier: GPL-2.0-only
# A statistician's session: data frames, factors and fitted models.
library(MASS); library(Matrix); library(survival); library(mgcv)
set.seed(1)
characters <- read.table("/usr/share/unicode/UnicodeData.txt", sep = ";", quote = "", comment.char = "")
characters$code <- strtoi(characters$V1, 16)
terms <- strsplit(characters$V2, " ")
incidence <- sparseMatrix(rep(seq_along(terms), lengths(terms)), as.integer(factor(unlist(terms))), x = 1)

people <- flchain[sample(nrow(flchain), 30000, replace = TRUE), ]
people$income <- round(rlnorm(nrow(people), 10, 0.6), -1)
hazard <- coxph(Surv(futime, death) ~ age + sex + kappa, people)
odds <- glm(death ~ age + sex + log(income) + factor(flc.grp), binomial, people)
smooth <- gam(medv ~ s(lstat) + s(rm), data = Boston)
by_year <- split(people, people$sample.yr)

cat("ready\n")
readLines(file("stdin"))
