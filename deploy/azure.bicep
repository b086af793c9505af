metadata description = 'A storage account for one geomfpop cluster, and an identity with the roles that silos and clients need.'

@description('The storage account: lower-case letters and digits, unique in all of Azure.')
@minLength(3)
@maxLength(24)
param accountName string = 'geomfpop${uniqueString(resourceGroup().id)}'

@description('The name that silos and clients give as --cluster.')
param cluster string = 'lab'

@description('The OIDC issuer URL of an AKS cluster whose pods may sign in as the identity. Leave it empty for virtual machines.')
param oidcIssuer string = ''

@description('The Kubernetes namespace of those pods.')
param kubernetesNamespace string = 'geomfpop'

@description('Subnets, with the storage service endpoint, that alone may reach the account. If empty, any network may.')
param subnetIds string[] = []

param location string = resourceGroup().location

var roles = {
  blobDataContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  blobDataReader: '2a2b9908-6ea1-4ae2-8e65-a410df84e7d1'
  tableDataContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
}

var containerRoles = [
  { name: 'geomfpop', role: roles.blobDataContributor }
  { name: 'geomfpop-grains-${replace(cluster, '_', '-')}', role: roles.blobDataContributor }
  { name: 'inputs', role: roles.blobDataReader }
  { name: 'outputs', role: roles.blobDataContributor }
]

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: accountName
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: {
    allowBlobPublicAccess: false
    allowSharedKeyAccess: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
    networkAcls: {
      defaultAction: empty(subnetIds) ? 'Allow' : 'Deny'
      virtualNetworkRules: [for id in subnetIds: { id: id }]
    }
  }

  resource blobs 'blobServices' = {
    name: 'default'
  }
}

resource containers 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = [
  for container in containerRoles: {
    parent: account::blobs
    name: container.name
  }
]

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: 'geomfpop-${cluster}'
  location: location

  resource pods 'federatedIdentityCredentials' = if (!empty(oidcIssuer)) {
    name: 'kubernetes'
    properties: {
      issuer: oidcIssuer
      subject: 'system:serviceaccount:${kubernetesNamespace}:geomfpop'
      audiences: ['api://AzureADTokenExchange']
    }
  }
}

resource containerAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for (container, i) in containerRoles: {
    name: guid(containers[i].id, identity.id, container.role)
    scope: containers[i]
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', container.role)
      principalId: identity.properties.principalId
      principalType: 'ServicePrincipal'
    }
  }
]

// Orleans asks to create its membership table at every start, so this role is on the account.
resource tableAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  name: guid(account.id, identity.id, roles.tableDataContributor)
  scope: account
  properties: {
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.tableDataContributor)
    principalId: identity.properties.principalId
    principalType: 'ServicePrincipal'
  }
}

@description('The value of GEOMFPOP_STORE.')
output store string = account.properties.primaryEndpoints.blob

@description('The value of AZURE_CLIENT_ID, and of the annotation on the service account.')
output clientId string = identity.properties.clientId
