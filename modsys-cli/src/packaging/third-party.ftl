The libraries in modsys.jar. The source of each is also published beside its jar, under the same Maven coordinates.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
<#if library.groupId != "io.github.modsys">
<#-- Maven appends a module's name to the address of its repository, which then leads nowhere. -->
<#assign github = ((library.scm.url)!"")?matches(r".*github\.com[:/]([^/]+/[^/]+?)(\.git)?(/.*)?")/>

${library.groupId}:${library.artifactId}:${library.version}
  licence: ${entry.getValue()?sort?join(" or ")}
  source:  <#if github>https://github.com/${github?groups[1]}<#else>${library.url!"beside its jar"}</#if>
</#if>
</#list>
